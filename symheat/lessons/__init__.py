"""Derivations set out stage by stage, for ``symheat derive``. Every result comes from physics."""
