/* What each figure is called on the pages, and what it means. */
globalThis.Terms = (() => {
  const { unit } = Data;

  /* "act" is red when above 0, and "watch" amber. "prevented" never happened, and is never red. */
  const term = (heading, meaning, kind = "") => ({ heading, meaning, kind });

  const all = {
    samples_sent: term("Samples sent", "Kafka has acknowledged them."),
    samples_decided: term("Samples decided", "The governor gave each a command."),
    samples_labelled: term(
      "Checked against the exact governor",
      "These also got the exact governor's command, their label.",
    ),
    frames_waiting: term("Frames waiting", "Batches of samples that no governor has decided yet."),
    vehicles_heard: term("Vehicles", "Each has sent telemetry."),
    applied_violations: term("Past a limit", "Samples in which a vehicle really was past a limit.", "act"),
    command_violations: term(
      "Past a limit when governed",
      "Samples that even the governor's command left past a limit.",
      "act",
    ),
    plant_violations: term(
      "Past a limit in the simulator",
      "Samples in which the simulated plant's true state was past a limit.",
      "act",
    ),
    doubtful_violations: term(
      "Perhaps past a limit",
      "The estimated state was past it by less than its uncertainty.",
      "watch",
    ),
    samples_rejected: term(
      "Not judged",
      "Samples that were unusable, or outside the range of the plant's model.",
      "watch",
    ),
    dead_letters: term("Records set aside", "Telemetry that could not be used, kept as dead letters.", "act"),
    samples_supervised: term(
      "Supervisor took over",
      "Samples that the governor could not vouch for, such as those of a failed sensor.",
      "act",
    ),
    samples_costly: term(
      "Too costly",
      "Samples that took too much work, and so lost their label or were set aside.",
      "act",
    ),
    samples_held: term(
      "Command held",
      "Samples on which the governor kept the previous command, having confirmed no other.",
    ),
    demands_clamped: term(
      "Demand out of range",
      "Samples whose demand was served only up to the edge of the window.",
      "watch",
    ),
    rollbacks: term("Rollbacks", "Times that a model was taken back from vehicles."),

    samples: term("Samples", "All that it decided."),
    label_share: term("Share checked", "The share of the samples that also got the exact governor's command."),
    active_samples: term(
      "Samples compared",
      "Those whose demand differs from the previous command. On the others all governors agree.",
    ),
    command_rmse_a: term(
      `Command's gap (${unit})`,
      "The root mean square (RMS) distance of the final command from the exact governor's.",
    ),
    nominal_rmse_a: term(
      `Network's gap (${unit})`,
      "The RMS distance of the neural network's first guess from the exact governor's command.",
    ),
    no_network_nominal_rmse_a: term(
      `Gap with no guess (${unit})`,
      "The network's gap if it just kept the previous command. It shows how hard the driving was.",
    ),
    proposal_rmse_a: term(
      `Proposal's gap (${unit})`,
      "The RMS distance of the proposal, the corrected guess that the guard then checks, from the exact governor's command.",
    ),
    proposal_mean_a: term(`Mean gap (${unit})`, "The proposal's mean distance from the exact governor's command."),
    proposal_p99_a: term(`99 % within (${unit})`, "That share of the proposals has at most this gap."),
    proposal_worst_a: term(`Widest gap (${unit})`, "The widest of any proposal."),
    stalls: term("Stalls", "Samples on which it moved less than a tenth as far as the exact governor."),
    proposal_violations: term(
      "Caught by the guard",
      "Proposals that would have broken a limit without the guard. They are not violations.",
      "prevented",
    ),
    deep_violations: term(
      "Of those, serious",
      "They would have passed the limit by over a tenth of the margin that the plant keeps at rest.",
      "prevented",
    ),
    corrections: term("Guard shortened the step", "The guard found a smaller step that is safe."),
    fallbacks: term("Guard searched in full", "The guard fell back on the exact governor's search."),
    predictions_per_decision: term("Predictions a decision", "The work that a decision took on average."),
  };

  const pick = (...keys) => Object.fromEntries(keys.map((key) => [key, all[key]]));

  const modelName = (version) =>
    version === null ? "an unknown release" : version === 0 ? "no network" : `model ${version}`;

  /* A constraint's key ends in its unit: surge_pa is "surge", in Pa. */
  const constraint = (key) => ({
    name: key.replace(/_pa$/, "").replaceAll("_", " "),
    unit: key.endsWith("_pa") ? " Pa" : "",
  });

  return { term, pick, modelName, constraint };
})();
