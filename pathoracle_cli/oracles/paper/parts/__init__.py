"""What the constructions are made of: landmarks, their forests, stored paths, and clusters."""
