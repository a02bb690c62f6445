"""The methods slowed down for learners: step by step, by hand, and side by side."""
