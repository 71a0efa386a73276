"""Reading users' tables as they come: any encoding, separator, workbook or layout."""
