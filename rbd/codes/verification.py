"""The codes of the warnings and notes about verdicts, and the comparison of methods."""

from rbd.codes.code import finding, guarded_by, harmless

OPEN_CONDITION = harmless("open_condition", "It repeats a condition that the verdict already has.")
RESTS_ON_ASSUMPTION = harmless("rests_on_assumption", "It gives a cautious figure, which the verdict tests too.")
LINKED_PIPING = harmless("linked_piping", "The figure is the higher of the two that the note gives.")
NOT_COMPARED = guarded_by("method", "not_compared", "A closed form could not be compared with exact.")
METHOD_IS_LOWER = guarded_by("method", "method_is_lower", "A closed form gives a lower PFDavg than exact.")
METHOD_RATE_IS_LOWER = guarded_by("method", "method_rate_is_lower", "A closed form gives a lower rate than exact.")
METHODS_DISAGREE = guarded_by("method", "methods_disagree", "The methods give different SIL bands.")
NO_PFH = harmless("no_pfh", "A function in high demand that has no PFH is not assessed, and so it is not met.")
NOT_VARIED = harmless("not_reached", "A function that the varied parameter does not reach gets no figure.")
ROUTE_NOT_USED = harmless("route_not_used", "The route that the author states in the requirement holds.")
ALARM_DECIDES = harmless("alarm_decides", "The verdict takes the less favourable action on a detected failure.")
NO_REQUIREMENT = harmless("no_requirement", "A function with no requirement is never called met.")
NO_CAPABILITY = guarded_by("capability", "no_capability", "A component states no systematic capability.")
NO_SIL_REQUIRED = guarded_by("rrf_band", "no_sil_required", "The requirement names no SIL for the architecture.")
NO_DEVICE_TYPE = finding("no_device_type", "A device with few diagnostics passes Route 2H only if it is of type A.")
_OF_TRIPS = "It bears on the spurious trip rate alone, which is then shown as a lower bound."
NO_SAFE_RATE = harmless("no_safe_rate", _OF_TRIPS)
NO_TRIP_REPAIR_TIME = harmless("no_trip_repair_time", _OF_TRIPS)
NO_TRIP_PROOF_TEST = harmless("no_trip_proof_test", _OF_TRIPS)

NO_UNDETECTED_FAILURES = finding(
    "no_undetected_failures", "A whole channel or subsystem is taken never to fail unseen."
)
P_TIF_IN_HIGH_DEMAND = finding("p_tif_in_high_demand", "The PFH leaves out the failures that no test finds.")
ENERGISE_TO_TRIP = finding(
    "energise_to_trip", "The function needs power to trip, so its supply and wiring can fail it.", lists_tags=False
)
UNKNOWN_DIAGNOSTICS = finding(
    "unknown_diagnostics", "A device of type B has no rates to show the diagnostics for Route 2H."
)
LOOSE_PIPE = finding(
    "loose_pipe", "A pipe leaves the routes of a function and ends nowhere. It may be a leak path.", "piping"
)
LONG_BYPASS = finding("long_bypass", "Bypasses in turn last so long that they act as staggered tests.")
