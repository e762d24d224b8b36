"""The codes of the warnings and notes about hazards and their scenarios."""

from rbd.codes.code import finding, harmless

SCENARIO_NEVER_HAPPENS = finding(
    "scenario_never_happens", "A frequency or a modifier of 0 takes a whole scenario out of its hazard."
)
FAILED_TAG_WITHOUT_EFFECT = harmless(
    "failed_tag_without_effect", "The model has the tag, and no layer of the scenario depends on that tag."
)
LAYER_REMOVED = harmless("layer_removed", "A scenario that loses a layer gets less credit.")
SCENARIO_NOT_AMENDED = finding(
    "scenario_not_amended", "An amendment took a layer or a failed tag out of the functions, but not out of a scenario."
)
HAZARD_NOT_MET = harmless("hazard_not_met", "It repeats the verdict on a hazard, which the report has too.")
HAZARD_NOT_ASSESSED = harmless("hazard_not_assessed", "A hazard that has no frequency is never called met.")
