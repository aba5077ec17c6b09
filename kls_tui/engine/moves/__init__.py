"""How each kind of solution is stored, changed and priced."""
