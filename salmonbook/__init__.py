"""How salmon runs are estimated. Use it as ``import salmonbook as sb``.

It is a library of estimators, such as `chapman`, which take counts and return an `Estimate`. Beside
it is an application for field files, `read` and `workup`, which is loaded when first used.
``salmonbook.display`` and ``salmonbook.explorers`` load plotting and widgets, so they are imported
separately. A name or module that starts with an underscore is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import simulate
from ._core.estimate import Estimate
from ._core.files import write_csv
from ._core.notices import SalmonbookWarning
from ._core.signatures import hide_annotations as _hide_annotations
from ._counts.calibration import calibrated_passage
from ._counts.composition import composition
from ._counts.fishing_index import fishing_index
from ._counts.index_streams import chain_link, units_needed
from ._counts.past_seasons import predict_escapement
from ._counts.tower import tower_passage
from ._counts.unit_samples import expand_units
from ._marking.carcasses.estimator import jolly_seber
from ._marking.contingency import chi_square_test
from ._marking.planning import chance_within, cheapest_plan, examined_needed, marks_needed
from ._marking.smolts import smolt_abundance
from ._marking.strata.consistency import consistency_tests
from ._marking.strata.darroch import darroch
from ._marking.strata.probing import probing
from ._marking.strata.recapture_matrix import pool_strata
from ._marking.strata.schaefer import schaefer
from ._marking.two_event.capture_histories import adjusted_chapman
from ._marking.two_event.estimators import bailey, chapman, petersen
from ._marking.two_event.radio_tags import radio_fraction
from ._marking.two_event.selectivity import sex_selectivity, size_selectivity
from ._marking.two_event.tag_loss import bailey_double_tagged, tag_loss
from ._surveys.auc import auc_by_stream, auc_escapement, fish_days
from ._surveys.expansion import expansion_factor
from ._surveys.precision import survey_precision
from ._surveys.redds import redd_escapement
from ._surveys.survey_schedule import schedule_errors
from ._surveys.weir_counts import fill_missed_days, live_fish, observer_efficiency, weir_stream_life
from .reproduce import Claim, compare, ledger, rounding_range
from .reproduce._tables import load, tables

if _TYPE_CHECKING:
    from ._fieldwork import Workup, read, template, workup

__version__ = "0.3.0"

__all__ = [
    "Claim",
    "Estimate",
    "SalmonbookWarning",
    "Workup",
    "adjusted_chapman",
    "auc_by_stream",
    "auc_escapement",
    "bailey",
    "bailey_double_tagged",
    "calibrated_passage",
    "chain_link",
    "chance_within",
    "chapman",
    "cheapest_plan",
    "chi_square_test",
    "compare",
    "composition",
    "consistency_tests",
    "darroch",
    "examined_needed",
    "expand_units",
    "expansion_factor",
    "fill_missed_days",
    "fish_days",
    "fishing_index",
    "jolly_seber",
    "ledger",
    "live_fish",
    "load",
    "marks_needed",
    "observer_efficiency",
    "petersen",
    "pool_strata",
    "predict_escapement",
    "probing",
    "radio_fraction",
    "read",
    "redd_escapement",
    "rounding_range",
    "schaefer",
    "schedule_errors",
    "sex_selectivity",
    "simulate",
    "size_selectivity",
    "smolt_abundance",
    "survey_precision",
    "tables",
    "tag_loss",
    "template",
    "tower_passage",
    "units_needed",
    "weir_stream_life",
    "workup",
    "write_csv",
]
_hide_annotations(*map(globals().get, __all__))


def __getattr__(name: str) -> object:
    """Load the application for field files when it is first used."""
    if name not in __all__:
        raise AttributeError(f"module 'salmonbook' has no attribute {name!r}")
    return getattr(_import_module("._fieldwork", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
