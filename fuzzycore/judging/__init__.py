"""What holds for any plan, whoever found it."""
