"""The strip packing lab: an order, and the packing that it is decoded into."""
