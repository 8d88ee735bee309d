"""The public names."""

from fivestep.api import live_model, modal, motions, size, verify
from fivestep.batch import Batch, generate_motions
from fivestep.choosing import alternatives
from fivestep.commercial import compare, run_case
from fivestep.exporting import export
from fivestep.incremental import ida
from fivestep.notebook import register_presenters
from fivestep.project_file.hazard import read_library
from fivestep.project_file.loading import load_project, read_frame
from fivestep.pushing import pushover
from fivestep.studies.outcome import Study
from fivestep.studies.running import study
from fivestep.tuning import tune
from fivestep.viewing import view
from fivestep_core.building.bay_choice import BayChoice
from fivestep_core.errors import AnalysisError, FivestepError, InputError
from fivestep_core.frame.assigned_hinges import AssignedHinge, HingeProperties
from fivestep_core.frame.model import (
    Damper,
    Floor,
    Frame,
    Member,
    Node,
    Section,
    Shell,
    Spring,
    released,
)
from fivestep_core.frame.regular import regular_frame, shear_building
from fivestep_core.frame.strength import Strength
from fivestep_core.laws.backbone import BackboneLaw
from fivestep_core.laws.curves import Backbone
from fivestep_core.laws.force_curve import ForceCurve
from fivestep_core.laws.rubber import RubberLaw
from fivestep_core.laws.slider import SliderLaw
from fivestep_core.motions.motion import Motion, Record
from fivestep_core.motions.response_spectrum import oscillator_peaks, response_spectrum
from fivestep_core.sizing.direct import DamperSize, size_dampers
from fivestep_core.spectra import (
    Spectrum,
    asce7_spectrum,
    asce41_spectrum,
    ec8_spectrum,
    ntc_spectrum,
    table_spectrum,
)
from interop.records.reader import read_motion
from interop.shaped_sections import shaped_section
from verification.analysis.modal import Modes
from verification.analysis.pushover import Pushover
from verification.choosing.alternatives import Alternatives
from verification.commercial.result import CaseResult
from verification.comparison.result import Cause, Comparison
from verification.design.design import Design
from verification.ida.result import IncrementalAnalysis
from verification.project.options import (
    AnalysisOptions,
    Asce7Options,
    CodeOptions,
    DesignOptions,
    MotionOptions,
    ReportOptions,
    ScheduleOptions,
    Targets,
    TuningOptions,
)
from verification.project.project import HazardLevel, Project
from verification.step5.running.live_model import LiveModel
from verification.step5.verification import Verification
from verification.tuning.result import Tuning

register_presenters()

__all__ = [
    "Alternatives",
    "AnalysisError",
    "AnalysisOptions",
    "Asce7Options",
    "AssignedHinge",
    "Backbone",
    "BackboneLaw",
    "Batch",
    "BayChoice",
    "CaseResult",
    "Cause",
    "CodeOptions",
    "Comparison",
    "Damper",
    "DamperSize",
    "Design",
    "DesignOptions",
    "FivestepError",
    "Floor",
    "ForceCurve",
    "Frame",
    "HazardLevel",
    "HingeProperties",
    "IncrementalAnalysis",
    "InputError",
    "LiveModel",
    "Member",
    "Modes",
    "Motion",
    "MotionOptions",
    "Node",
    "Project",
    "Pushover",
    "Record",
    "ReportOptions",
    "RubberLaw",
    "ScheduleOptions",
    "Section",
    "Shell",
    "SliderLaw",
    "Spectrum",
    "Spring",
    "Strength",
    "Study",
    "Targets",
    "Tuning",
    "TuningOptions",
    "Verification",
    "alternatives",
    "asce7_spectrum",
    "asce41_spectrum",
    "compare",
    "ec8_spectrum",
    "export",
    "generate_motions",
    "ida",
    "live_model",
    "load_project",
    "modal",
    "motions",
    "ntc_spectrum",
    "oscillator_peaks",
    "pushover",
    "read_frame",
    "read_library",
    "read_motion",
    "regular_frame",
    "released",
    "response_spectrum",
    "run_case",
    "shaped_section",
    "shear_building",
    "size",
    "size_dampers",
    "study",
    "table_spectrum",
    "tune",
    "verify",
    "view",
]
