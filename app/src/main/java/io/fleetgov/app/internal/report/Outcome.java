package io.fleetgov.app.internal.report;

import io.fleetgov.app.internal.verdict.Verdict;

/** A command's figures, and what they come to. */
public record Outcome(Figures figures, Verdict verdict) {}
