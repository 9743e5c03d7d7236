"""How the bars lie: their pieces, neighbours, ends and laps, and the schedule."""
