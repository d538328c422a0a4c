"""Does it fit? The model held against reported votes, and two ways to mend it. `report.py` puts the parts together."""
