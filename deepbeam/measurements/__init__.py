"""What a test measured on the face of a member, laid beside a result."""
