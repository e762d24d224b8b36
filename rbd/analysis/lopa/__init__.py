"""The layer of protection analysis: each hazard against its tolerable frequency. docs/lopa.md gives the method.

``figures`` calculates the product and the frequency of each hazard. ``functions`` says what the hazards mean for the
verdict on a function, and ``verdict`` judges the hazards themselves. ``hardware`` checks that the functions support
the credit that a hazard takes. ``guard`` tells whether a change to a plant would leave a hazard not met.
"""
