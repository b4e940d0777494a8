"""Lower bounds and pegged pairs, from a Lagrangian relaxation of the triangle constraints."""
