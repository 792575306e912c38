"""What people call the fuels that plants burn."""

FUEL_NAMES = (
    "bunker|hfo|fuel oil|fueloil|ifo|combustoleo|heavy fuel",
    "diesel|lfo|ulsd|acpm|gasoil|gas oil|mdo",
    "gas natural|natural gas|gnl|lng|gas",
    "carbon|coal",
    "glp|lpg",
    "jet|kerosene|queroseno",
)
"""Each with its spellings, folded."""
FUEL_HEADERS = ("combustible", "fuel", "producto", "product", "material", "articulo", "item", "sku")
