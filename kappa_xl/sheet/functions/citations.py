"""The sources and the example that many entries share."""

KAPLAN_KNOWLES = "Kaplan and Knowles (2004)"
KAPLAN = "Kaplan (2005)"
MEWASINGH = "Mewasingh (2006)"
EXAMPLE_RETURNS = "{-0.1;0.02;0.01;0.03;0.09}"
