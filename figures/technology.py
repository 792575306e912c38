"""The kinds of thermal unit."""

from figures.messages import LabelledEnum, Message


class Technology(LabelledEnum):
    STEAM = "steam", Message("Steam")
    COMBINED_CYCLE = "combined_cycle", Message("Combined cycle")
    GAS_TURBINE = "gas_turbine", Message("Gas turbine")
    ENGINE = "engine", Message("Internal combustion engine")

    @property
    def has_boiler(self) -> bool:
        return self in (Technology.STEAM, Technology.COMBINED_CYCLE)
