"""The non-local part of the concrete: averaging, tension chords and the critical shear crack."""
