"""What users ask for by name. Each folder has the name of its command or of its method in a study."""
