"""The Pyomo formulations: the season model, the month model and the road model. docs/mathematics.md explains them."""
