"""How an output reaches the page, with its styles and scripts, and how a projector changes it."""
