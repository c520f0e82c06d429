"""Pictures in students' programs."""
