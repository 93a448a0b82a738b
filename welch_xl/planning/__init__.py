"""Making a plan, and moving it on from week to week."""
