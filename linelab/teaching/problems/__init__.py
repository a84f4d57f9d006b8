"""What the reader answers, and how it is judged."""
