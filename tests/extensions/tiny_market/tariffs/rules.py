from decimal import Decimal


def tariff_of(price):
    return Decimal(price) * Decimal("1.1")
