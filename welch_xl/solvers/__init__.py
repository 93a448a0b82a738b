"""The methods. They take a group of lines as arrays, and know no dates or codes."""
