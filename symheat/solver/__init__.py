"""The physics of an exercise as equations, put in order as steps, then evaluated."""
