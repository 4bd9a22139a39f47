"""Asking about settings that are less strict than their defaults."""

from eqbook.inputs.model import Doubt
from eqbook.inputs.settings import SETTINGS, Settings
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.equations import Column, misses


def relaxed_setting(
    check: Checker, settings: Settings, name: str, is_used: Column, stake: str = "", **more: Column
) -> list[Doubt]:
    """Ask about a setting that is below its default, for each row that uses it."""
    setting, value = SETTINGS[name], settings[name]
    if not misses(value, setting.default):
        return []
    label, unit = setting.field.label, setting.field.unit
    now, default = (f"{number:g} {unit}".rstrip() for number in (value, setting.default))
    text = (
        f"the setting {label} is {now}, which is less strict than the default of {default}. Say "
        "what your plant's basis for it is."
    )
    return check.warn("relaxed-setting", is_used, "", text, cause=label, stake=stake, **more)
