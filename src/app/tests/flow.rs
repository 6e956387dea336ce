//! Signal flow on an app with no display.
