"""The cells of each format of workbook, as they show."""
