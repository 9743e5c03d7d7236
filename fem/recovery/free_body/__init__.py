"""The part of a member on one side of a crack, and what carries the shear across that crack."""
