"""The order of given runs, and the clusters of items that change over cheaply."""
