"""From pipes and valves to votes and meshes."""
