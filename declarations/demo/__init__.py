"""The demo's ledgers, fuel and costs."""
