"""`transform` on tables as users have them, judged by the function that was sampled."""
