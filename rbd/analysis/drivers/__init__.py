"""What drives a figure: cut sets, importance and the weak points of piping."""
