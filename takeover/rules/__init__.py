"""What an import would change, and the curve that its rows describe."""
