"""What a `Derivation` is made of: notation, proof and typesetting. It knows no lesson."""
