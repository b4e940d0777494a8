"""Large sparse graphs: exact reductions, and the searches on what they leave."""
