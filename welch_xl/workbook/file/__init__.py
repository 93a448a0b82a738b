"""The file back end: workbooks and folders of CSV tables on disk."""
