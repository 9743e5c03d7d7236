"""What the codes say: factors, strengths and formulas. Nothing here knows the member."""
