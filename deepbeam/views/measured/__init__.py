"""Pictures of a result beside what a test measured on the face of the member."""
