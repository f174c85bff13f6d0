# Every checkable statement of both papers, and our own results, by the chapter that computes them.
#
# A chapter's `figures` are listed in the order of its page, which gives them their numbers. A claim has:
#
#   id         starts with whose it is: eksin, preprint, lampert or ours
#   see        its evidence: the name of a figure, or a few words of one paragraph of its chapter; or a list, led by the best.
#              A paper's figure gets its verdict from the claims that name it here
#   where      its place in the paper
#   statement  in our words; it must make sense alone, since a rerun sorts the claims by their outcome
#   measure    the number that the chapter computes for it, in `unit`
#   published, tolerance    for a claim in numbers
#   above, below            for a claim in words: strict limits on the measure
#   change     another parameter, reading or model version, under which the same measure is tried again
#   contradicts  the part of the paper with which that change conflicts; its value is then shown, but earns no verdict
#   assumption what we had to assume, with the range that we tried; the chapter gives a value for each choice
#   central    for a claim of an abstract or a main figure: the sentence with which the front page leads
#   fixed      why its measure follows no parameter, so that it does not apply to a reader's values
#   expected   the verdict; any but "reproduced" needs a `reason`
#
# A chapter's `drift` loosens the pins of a figure, a claim or a quoted value (as chapter/name) to a share of
# its size. Another machine's round-off may decide which of several mixed equilibria a search reaches, and another
# NumPy may draw other random numbers from the same seed.
#
# Tolerances and limits follow the rules in reference/ledger.md. Write 1.0e-6, since YAML reads 1e-6 as text.

networked-seir:
  figures: [states-2020, compartments, one-town, road, eksin-1]
  claims:
    - {id: ours-2020-together, see: states-2020,
       where: &data data of 2020, statement: All US states cut their mobility within about a week.,
       measure: From the first to fall under 60% of normal to the last, unit: days,
       fixed: "It rests on the data of 2020.", expected: our own result,
       reason: "The level is our choice. At 50% and at 70%, nine states in ten cross within ten days."}
    - {id: ours-2020-per-head, see: states-2020,
       where: *data, statement: US states with more cases per head tended to cut their mobility sooner.,
       measure: "Rank correlation of cases per head on 16 March with the first day under 60% of normal",
       fixed: "It rests on the data of 2020.", expected: our own result,
       reason: "The correlation stays below −0.3 at levels of 50% and 70%, and with the cases of 9, 11 or 13 March."}
    - {id: eksin-r0, see: The first case makes,
       where: §2, statement: The reproduction number is 2.5.,
       published: 2.5, tolerance: 0.05, expected: reproduced}
    - {id: eksin-lag-high, see: eksin-1,
       where: Fig. 1, statement: "At 1% mobility the peaks are 10 days apart.", published: 10,
       tolerance: 1, unit: days, expected: reproduced}
    - {id: eksin-lag-middle, see: eksin-1,
       where: Fig. 1, statement: "At 0.01% mobility the peaks are 38 days apart.",
       central: "Cutting travel between two towns delays the second outbreak: if 0.01% travel each day, it peaks 38 days after the first.",
       published: 38, tolerance: 1, unit: days, expected: reproduced}
    - {id: eksin-lag-low, see: eksin-1,
       where: Fig. 1, statement: "At 0.001% mobility the peaks are 51 days apart.",
       published: 51, tolerance: 1,
       unit: days, expected: reproduced, reason: "The paper counts whole days, and a lag is the difference of two."}
    - {id: eksin-equal-sizes, see: eksin-1,
       where: Fig. 1, statement: At low mobility the two sizes are almost identical.,
       measure: Largest difference, below: 0.01, expected: reproduced}
    - {id: eksin-same-path, see: eksin-1,
       where: §3.1, statement: "At 0.01% mobility, town 2 repeats almost the same path later.",
       measure: Largest gap between the shifted susceptible shares, below: 0.01, expected: reproduced}
    - {id: eksin-origin-larger, see: eksin-1,
       where: §3.1, statement: At high mobility the origin has the larger outbreak.,
       measure: Its excess at 1%, above: 0, expected: reproduced}
    - {id: eksin-origin-flatter, see: eksin-1,
       where: §3.1, statement: At high mobility the origin has the lower peak.,
       measure: Its shortfall at 1%, above: 0, expected: reproduced}
    - {id: eksin-origin-longer, see: eksin-1,
       where: §3.1, statement: At high mobility the origin's epidemic lasts longer.,
       measure: "Excess width at 1%, as area over height", unit: days, above: 0, expected: reproduced}
    - {id: eksin-carriers-return, see: eksin-1,
       where: §3.1,
       statement: "Carriers coming back from town 2 are what prolongs the origin's epidemic.",
       measure: Excess width over an origin with no neighbour, unit: days, above: 0, expected: reproduced}
    - {id: eksin-rates, see: The values are by default,
       where: §2, statement: The rates rest on estimates for COVID-19 in China.,
       expected: cannot be checked, reason: They come from a study that we did not consult. We take them as given.}

distancing:
  figures: [response, eksin-2]
  claims:
    - {id: eksin-size-cut-linear, see: eksin-2,
       where: §3.1, statement: Linear distancing cuts the size by near 25%.,
       published: 25, tolerance: 2.5, unit: "%", expected: not reproduced,
       reason: "Distancing does somewhat more than the text says, as it does in the preprint's own Fig. 2."}
    - {id: eksin-peak-cut-linear, see: eksin-2,
       where: §3.1, statement: "Linear distancing cuts the peak by near 25%.",
       published: 25, tolerance: 2.5, unit: "%", expected: not reproduced,
       reason: "Again the text understates the effect, here by more."}
    - {id: eksin-cuts-strong, see: eksin-2,
       where: §3.1, statement: "At α = 5 the cuts in size and peak both reach 70%.",
       central: "If people react strongly enough to their own town's cases, the outbreak and its peak shrink by 70%.",
       measure: The smaller cut, published: 70, tolerance: 0.5, unit: "%", expected: reproduced}
    - {id: eksin-size-falls, see: eksin-2,
       where: §3.1, statement: The size keeps falling as α grows.,
       measure: Largest change over one step, below: 0, expected: reproduced}
    - {id: eksin-no-critical-alpha, see: However strong the response,
       where: §3.1, statement: No α stops the spread.,
       measure: Size at α = 100 when one in a trillion travels, above: 1.0e-6, expected: reproduced}
    - {id: eksin-travel-negligible, see: which travel limits could not do,
       where: §3.1,
       statement: The difference that travel makes between the two sizes is negligible beside distancing.,
       measure: "That difference at 1% mobility", below: 5, unit: "% of the cut by distancing",
       assumption: α from 1 to 5, expected: cannot be checked,
       reason: "The paper names no α. The difference is negligible beside a strong response, and misses our limit beside a weak one."}
    - {id: eksin-empirical-range, see: So read the sizes,
       where: §3.1,
       statement: "The cuts by distancing agree with estimates for Europe and the US.",
       expected: cannot be checked,
       reason: "We did not consult the studies that it cites."}
    - {id: ours-2020-alpha, see: The real drop needs,
       where: *data,
       statement: "To give the drop in US mobility of April 2020, Eq. 5 needs an α far above the paper's strong response of 3.",
       measure: "The α that fits the week of 6 April, with reported cases, and with contacts in proportion to distance",
       fixed: "It rests on the data of 2020.", expected: our own result,
       reason: "Each state by itself needs an α above 100. Even with ten cases for each one reported, to halve contacts takes an α above 30."}

origin-bound:
  figures: [landing, valley, eksin-3]
  claims:
    - {id: eksin-constant, see: The result is a quantity,
       where: Eq. A.5, statement: H is a constant of motion under Eq. A.1.,
       measure: "Its rate of change, by SymPy", below: 1.0e-6,
       fixed: "It is algebra, in which no value is set.", expected: reproduced}
    - {id: eksin-linear-size, see: One root is always,
       where: Eq. 7, statement: "At α₁ = 1 the root of Eq. 6 gives the size 1 − 1/R₁.",
       published: 0.6, tolerance: 1.0e-6, expected: reproduced}
    - {id: eksin-lower-bound, see: eksin-3,
       where: §3.2, statement: Eq. 6 bounds the origin's size from below.,
       central: "The size of the first town's outbreak has a lower bound, from one equation.",
       measure: "Least slack over 16 pairs of R₁ and α₁, but for any within the solver's error",
       above: 0, expected: reproduced}
    - {id: eksin-exact-without-distancing, see: eksin-3,
       where: Fig. 3,
       statement: "Without distancing the bound and the simulation agree.",
       measure: "Their gap, which is due to the seed", below: 0.01, expected: reproduced}
    - {id: eksin-slack-weak, see: eksin-3,
       where: §3.2, statement: "The lower bound's slack is about 0.04 at α₁ = 1.",
       published: 0.04, tolerance: 0.005, change: the preprint's model, expected: reproduced with a stated change,
       reason: The bound is tighter than stated. The number fits the preprint's model.}
    - {id: eksin-slack-strong, see: eksin-3,
       where: §3.2, statement: "The lower bound's slack is about 0.04 at α₁ = 3.",
       published: 0.04, tolerance: 0.005, change: the preprint's model, expected: reproduced with a stated change,
       reason: The bound is tighter than stated. The number fits the preprint's model.}
    - {id: eksin-slack-constant, see: eksin-3,
       where: Fig. 3,
       statement: "The lower bound's slack is nearly the same for a weak and a strong response.",
       measure: Relative difference, below: 25, unit: "%", expected: reproduced}
    - {id: eksin-bound-next-door, see: The simulation has the paper,
       where: §3.2,
       statement: Eq. 6 is also a good approximation for a town 2 that watches only itself.,
       measure: Largest relative error, unit: "%", below: 25, expected: reproduced}

adopted-awareness:
  figures: [warning, staircase, eksin-4]
  claims:
    - {id: eksin-monotone-three, see: eksin-4,
       where: §3.3,
       statement: "The size falls steadily with ω₂₁ when (α₁, α₂) is (1, 1), (1, 3) or (3, 3).",
       measure: Largest change over one step, below: 0, expected: reproduced}
    - {id: eksin-monotone-fourth, see: eksin-4,
       where: §3.3, statement: "The size falls steadily with ω₂₁ when (α₁, α₂) is (3, 1).",
       measure: Largest change over one step, below: 0, expected: not reproduced,
       reason: "It rises slightly first. The paper foresees such a rise, but only for α₁ above 3."}
    - {id: eksin-ceiling-monotone, see: eksin-4,
       where: §3.3, statement: The upper bound never rises with ω₂₁.,
       measure: Largest change over one step, below: 1.0e-6, expected: reproduced}
    - {id: eksin-weak-origin-warns, see: eksin-4,
       where: §3.3, statement: The size falls further when the origin responds weakly.,
       measure: Least advantage at any positive ω₂₁, above: 0, expected: reproduced}
    - {id: eksin-can-backfire, see: "In panel A, where town 2 responds weakly",
       where: §3.3, statement: With α₁ above 3 adopted awareness can enlarge the outbreak.,
       measure: "Rise from ω₂₁ = 0 to 1, at α₁ = 5 and α₂ = 1", above: 0, expected: reproduced}
    - {id: eksin-threshold-simulated, see: eksin-4,
       where: §3.3,
       statement: "With α₁ = 1 and α₂ = 3, the outbreak is near zero past a weight of 0.4.",
       central: "Beside a town that reacts weakly, one that reacts strongly escapes if it gives that neighbour about 40% of its attention.",
       measure: Simulated threshold, published: 0.4, tolerance: 0.05, expected: reproduced}
    - {id: eksin-threshold-weak, see: eksin-4,
       where: Fig. 4, statement: The critical weight is about 0.5 for a weak origin.,
       measure: Eq. 12, published: 0.5, tolerance: 0.05, change: "weights in steps of 0.1, as in the preprint's figure",
       expected: reproduced with a stated change,
       reason: "We take the caption to mean Eq. 12. Its value lies between two steps of the figure, and §3.3 itself says above 0.4."}
    - {id: eksin-threshold-strong, see: eksin-4,
       where: Fig. 4, statement: The critical weight is about 0.8 for a strong origin.,
       measure: Eq. 12, published: 0.8, tolerance: 0.05, expected: reproduced}
    - {id: eksin-threshold-close, see: eksin-4,
       where: §3.3, statement: Eq. 12 is close to the simulated threshold.,
       measure: Largest relative gap at α₂ = 3, unit: "%", below: 25, expected: reproduced}
    - {id: eksin-threshold-sufficient, see: eksin-4,
       where: §3.3, statement: Eq. 12 bounds the threshold from above.,
       measure: Least margin at α₂ = 3, above: 0, expected: reproduced}
    - {id: eksin-threshold-alpha1, see: It needs less attention,
       where: Eq. 12, statement: The threshold rises with α₁.,
       measure: Least change over one step, above: 0, expected: reproduced}
    - {id: eksin-threshold-alpha2, see: It needs less attention,
       where: Eq. 12, statement: The threshold falls with α₂.,
       measure: Largest change over one step, below: 0, expected: reproduced}
    - {id: eksin-threshold-one, see: The numerator is the share,
       where: Eq. 13, statement: At α₁ = α₂ = 1 the threshold equals 1.,
       published: 1, tolerance: 1.0e-6, expected: reproduced}
    - {id: eksin-linear-never-stops, see: sufficient but not necessary,
       where: §3.3, statement: "No weight stops the outbreak at α₁ = α₂ = 1.",
       measure: Size at ω₂₁ = 1 when one in a trillion travels, above: 1.0e-6, expected: not reproduced,
       reason: "Eq. 13 is sufficient, not necessary. The origin's real outbreak exceeds its lower bound, and that is enough."}
    - {id: eksin-upper-bound, see: The proof left out imported,
       where: Eq. 10, statement: The upper bound holds at slow mobility.,
       central: "As travel becomes rare, the size of the second town's outbreak has an upper bound.",
       measure: Largest excess over it when one in a trillion travels, below: 1.0e-6, expected: reproduced,
       reason: "The paper derives it in this limit. At the mobility of Fig. 4, imported cases poke through slightly."}
    - {id: eksin-ceiling-tightens, see: eksin-4,
       where: §3.3, statement: The upper bound is tighter at ω₂₁ = 1 than at 0.,
       measure: Change in the gap for the worst curve, below: 0, expected: reproduced}
    - {id: eksin-ceiling-exact, see: sufficient but not necessary,
       where: §3.3,
       statement: "At ω₂₁ = 1 the upper bound tends to the true size as travel vanishes.",
       measure: "Gap at α₁ = 3, α₂ = 1 when one in a trillion travels", below: 1.0e-6, expected: not reproduced,
       reason: "Rare travel does not remove the slack of Eq. 6. The upper bound itself stands."}
    - {id: ours-ceiling-sharpened, see: sufficient but not necessary,
       where: Eq. 11,
       statement: "With the origin's simulated size in Eq. 11, the upper bound does tend to the true size.",
       measure: The same gap to six decimals, expected: our own result}
    - {id: eksin-day-t, see: That day depends on the origin,
       where: §3.3, statement: The day T tends to zero as travel vanishes.,
       measure: T at α₁ = 3 when one in a trillion travels, below: 0.001, unit: days, expected: not reproduced,
       reason: "T depends on the origin alone. The argument needs only that T come before the arrival, and it does."}
    - {id: ours-day-t-first, see: We suppose that travel is so rare,
       where: Eq. 8,
       statement: "With rare travel, T comes long before the outbreak arrives next door.", measure: By, unit: days,
       expected: our own result}

who-benefits:
  figures: [alarm, eksin-6, both-towns]
  claims:
    - {id: eksin-crossing, see: eksin-5,
       where: §3.4,
       statement: "With α₂ = 1, a weak origin gives the smaller total past a weight of about 0.7.",
       central: "Of two equal towns with rare travel, if the second reacts weakly but watches closely, a weak reaction in the first means fewer cases in all.",
       published: 0.7, tolerance: 0.05, expected: reproduced}
    - {id: eksin-no-crossing, see: eksin-5,
       where: §3.4, statement: "With α₂ = 3, a weak origin never gives the smaller total.",
       measure: Least excess of its total, above: 0, expected: reproduced}
    - {id: eksin-strong-always-better, see: eksin-5,
       where: §3.4, statement: A strong town 2 always lowers the total.,
       measure: Least saving, above: 0, expected: reproduced}
    - {id: eksin-best-outcome, see: eksin-5,
       where: §3.4,
       statement: Two strong responses with a weight past the threshold do best.,
       measure: Margin over every other pairing, above: 0, expected: reproduced}
    - {id: eksin-estimate-no-bound, see: eksin-5,
       where: §3.4, statement: The estimate of the total errs both ways.,
       measure: The smaller of its two extreme errors, above: 0, expected: reproduced}
    - {id: eksin-estimate-error, see: eksin-5,
       where: §3.4, statement: "At small weights the estimate's error comes mostly from town 2.",
       measure: Least ratio of the two errors at ω₂₁ = 0, above: 1, expected: reproduced}
    - {id: eksin-estimate-low, see: eksin-5,
       where: §3.4, statement: "Past the threshold the estimate lies below the total.",
       measure: Largest error there, below: 0, expected: reproduced}
    - {id: eksin-benefit-falls, see: eksin-6,
       where: §3.5, statement: "The benefit of watching the origin falls as mobility grows.",
       central: "The benefit of watching a neighbour fades as travel grows.", measure: Largest change over one step,
       below: 0, expected: reproduced}
    - {id: eksin-bend, see: eksin-6,
       where: §3.5, statement: "The benefit falls more sharply from a mobility of about 0.05%.",
       measure: "Place of the sharpest bend, at α₁ = ω₂₁ = 1", published: 0.05, tolerance: 0.005, unit: "%",
       change: the preprint's model, expected: not reproduced,
       reason: "The shape is right, flat and then steep on a logarithmic axis, but it bends later and smoothly. The preprint's grid of mobilities has its second point at 0.05%, where any such curve would show a corner."}
    - {id: eksin-more-is-better, see: eksin-6,
       where: §3.5, statement: "With a weak origin, more weight is better at any mobility.",
       measure: Least gain from the next weight, above: 0, expected: reproduced}
    - {id: eksin-benefit-smaller, see: eksin-6,
       where: §3.5, statement: "A strong origin makes the effect of watching it smaller.",
       measure: Least difference in magnitude, above: 0, expected: reproduced}
    - {id: eksin-harm-at-high-mobility, see: eksin-6,
       where: §3.5,
       statement: With a strong origin the benefit is negative at high mobility.,
       measure: Largest benefit at 1%, below: 0, expected: reproduced}
    - {id: eksin-help-at-low-mobility, see: eksin-6,
       where: §3.5,
       statement: "With a strong origin the benefit dips below zero only as mobility grows.",
       measure: "Least benefit at 0.001%", above: 0, change: the preprint's model,
       expected: reproduced with a stated change,
       reason: "In the manuscript's model, most weights do harm from the start."}

other-mobility:
  figures: [eksin-S1, eksin-S2, eksin-S3, eksin-S4, eksin-S5, eksin-5]
  claims:
    - {id: eksin-strong-origin-hurts, see: [eksin-S1, eksin-S2],
       where: App. B, statement: A strong origin means a larger outbreak next door.,
       measure: Least difference, above: 0, expected: reproduced}
    - {id: eksin-strong-origin-root, see: [eksin-S1, eksin-S2],
       where: App. B, statement: A strong origin also lowers the root of Eq. 10.,
       measure: Least difference, above: 0, expected: reproduced}
    - {id: eksin-weak-strong-stops, see: [eksin-S1, eksin-S2],
       where: App. B,
       statement: "A weak origin and a strong neighbour stop the spread in Figs S1 and S2.",
       measure: The larger size, below: 0.01, expected: reproduced}
    - {id: eksin-tighter-outward, see: [eksin-S2, eksin-S1],
       where: App. B, statement: The bound is tighter in Fig. S2 than in Fig. S1.,
       measure: Change in the gap for the worst pairing with an outbreak, below: 0, expected: reproduced}
    - {id: eksin-flow-reverses, see: eksin-S3,
       where: App. C,
       statement: "Under flight, the flow from 1 to 2 first rises, then falls below normal.",
       measure: The smaller of the two swings, above: 0, expected: reproduced}
    - {id: eksin-flight-shortens, see: The table gives the lag,
       where: App. C, statement: The peaks come closer as κ grows.,
       measure: Largest change in the lag over one step from κ = 0 to 10, unit: days, below: 0, expected: reproduced}
    - {id: eksin-flight-cut-low, see: The table gives the lag,
       where: App. C, statement: At κ = 5 the lag is cut by 2% when ω₂₁ = 0.,
       published: 2, tolerance: 0.5, unit: "%", change: cumulative cases in Eq. C.1, expected: not reproduced,
       reason: The published value lies between our two readings.}
    - {id: eksin-flight-cut-high, see: The table gives the lag,
       where: App. C, statement: "At κ = 5 the lag is cut by 8% when ω₂₁ = 1.",
       published: 8, tolerance: 0.5, unit: "%", change: cumulative cases in Eq. C.1, expected: not reproduced,
       reason: "At this weight there is no second outbreak to time. At middling weights, cumulative cases give cuts of this order."}
    - {id: eksin-flight-size, see: eksin-S3,
       where: App. C,
       statement: "Flight, as Eq. C.1 prints it, makes no meaningful change to the sizes.", measure: Largest change,
       below: 0.01, expected: reproduced, reason: "With cumulative cases the change is larger; see Fig. S3C."}
    - {id: eksin-benefit-and-flight, see: eksin-S3,
       where: §4, statement: Flight hardly changes what town 2 saves by watching.,
       measure: Largest change, below: 0.01, expected: reproduced}
    - {id: eksin-travel-curbs, see: is the strength of flight,
       where: §3.5,
       statement: Curbing all travel as an outbreak grows delays the next one and adds to the benefit.,
       expected: cannot be checked, reason: "The paper gives no equation for this rule. Eq. C.1 hastens the next outbreak."}
    - {id: eksin-equal-towns-size, see: the number of exposed travellers,
       where: §3.6, statement: For equal populations Eqs C.2 to C.5 give the same size as Eqs 1 to 4.,
       measure: Difference, below: 0.01, expected: reproduced}
    - {id: eksin-equal-towns-timing, see: the number of exposed travellers,
       where: §3.6,
       statement: "For equal populations Eqs C.2 to C.5 give identical results, tested on the day of the peak.",
       measure: Shift in the day of the second peak, below: 5, unit: "%",
       change: "flows of λS and λE, as §3.6 describes them", expected: reproduced with a stated change,
       reason: "The square of E in Eq. C.3 sends far fewer early carriers, so the second outbreak is weeks later."}
    - {id: eksin-fixed-flows-any-size, see: is a rate per head,
       where: §3.6, statement: With fixed flows the origin's population does not matter.,
       measure: Range of the size in town 2, below: 0.01, expected: reproduced}
    - {id: eksin-ratio-negligible, see: eksin-S4,
       where: Fig. S4, statement: At low mobility the ratio of populations is negligible.,
       measure: Largest range of the size, below: 0.01, assumption: "horizons from ¾ to twice our own",
       expected: reproduced,
       reason: "It fails on day 500, but one outbreak is then still running, so that is no final size."}
    - {id: eksin-benefit-and-ratio, see: eksin-S4,
       where: §4,
       statement: "Unequal populations hardly change what town 2 saves by watching.",
       measure: Its largest range at the mobility of Fig. S4, below: 0.01,
       assumption: "horizons from ¾ to twice our own", expected: reproduced,
       reason: "It fails on day 500, but one outbreak is then still running, so that is no final size."}
    - {id: eksin-net-flow, see: susceptible people keep arriving,
       where: App. C, statement: People move on balance from the larger town to the smaller.,
       measure: The smaller change in N₂ at ratios of 0.1 and 10, unit: "%", above: 0, expected: reproduced}
    - {id: eksin-dilution, see: eksin-S4,
       where: §3.6, statement: A larger origin lowers the infected share next door.,
       measure: Largest change over one step, below: 0, assumption: "horizons from ¾ to twice our own",
       expected: reproduced,
       reason: "It fails on day 500, but one outbreak is then still running, so that is no final size."}
    - {id: eksin-concentration, see: eksin-S4,
       where: §3.6,
       statement: A prepared town loses susceptible people to the origin and so shows a larger share.,
       measure: Excess over fixed flows at ω₂₁ = 0.75, above: 0, assumption: "horizons from ¾ to twice our own",
       expected: reproduced}
    - {id: eksin-ratio-and-mobility, see: eksin-S4,
       where: §3.6, statement: "The effects of unequal populations grow with mobility.",
       measure: Least growth in the range of the size, above: 0, assumption: "horizons from ¾ to twice our own",
       expected: reproduced}
    - {id: eksin-faster-shorter-lag, see: eksin-S5,
       where: App. D, statement: A higher β₀ brings the peaks closer.,
       measure: Largest change over one step, unit: days, below: 0, expected: reproduced}
    - {id: eksin-faster-more-benefit, see: eksin-S5,
       where: App. D, statement: The benefit is larger at the highest β₀ than at the lowest.,
       measure: Least rise, unit: "%", above: 0, expected: reproduced,
       reason: "The rise is not steady at the two lower weights. Unlike at Fig. 4, the paper does not say that it is."}
    - {id: eksin-faster-minor, see: eksin-S5,
       where: App. D, statement: "The rise of the benefit with β₀ is minor.",
       measure: The rise at ω₂₁ = 0.25,
       below: 25, unit: "%", assumption: ω₂₁ from 0.25 to 1, expected: cannot be checked,
       reason: "The text lists no weights. The rise is minor at the three lower of ours, but not at 1."}
    - {id: eksin-weights-ordered, see: eksin-S5,
       where: App. D, statement: More weight is better at every β₀.,
       measure: Least gain from the next weight, above: 0, expected: reproduced}

preprint:
  figures: [preprint-2, preprint-4, preprint-5, preprint-6]
  claims:
    - {id: preprint-figure-2, see: preprint-2,
       where: Fig. 2, statement: The preprint's curves are the cuts in size and peak.,
       measure: Largest gap, unit: percentage points, below: 0.0015, expected: reproduced}
    - {id: preprint-figure-4, see: preprint-4,
       where: Fig. 4, statement: The preprint's curves are the size in town 2.,
       measure: Largest gap, below: 0.00015, expected: reproduced}
    - {id: preprint-figure-5, see: preprint-5,
       where: Fig. 5, statement: The preprint's curves are the sum of the two sizes.,
       measure: Largest gap on the first curve, below: 0.00015, expected: not reproduced,
       reason: "They are the mean, so only the label is off, by a factor of two. No conclusion depends on it."}
    - {id: ours-preprint-mean, see: preprint-5,
       where: the preprint's Fig. 5, statement: The mean of the two sizes matches every curve of the preprint's figure.,
       measure: Largest gap, expected: our own result}
    - {id: preprint-figure-6, see: preprint-6,
       where: Fig. 6, statement: The preprint's curves are F₂(0) − F₂(ω₂₁)., measure: Largest gap,
       below: 0.00015, expected: not reproduced, reason: "The authors' script counts the weight from the other end. With that, our solver matches every curve."}
    - {id: ours-preprint-mirrored, see: preprint-6,
       where: the preprint's Fig. 6, statement: F₂(1 − ω₂₁) − F₂(1) matches every curve of the preprint's figure.,
       measure: Largest gap, expected: our own result}

lockdown-cycle:
  figures: [phases, crowds]
  claims:
    - {id: ours-lone-country, see: should stay closed until it reaches,
       where: derived above, statement: A lone country reopens on the day it reaches the floor.,
       measure: Best day, expected: our own result}
    - {id: lampert-one-switch, see: Is it still best,
       where: Numerical methods,
       statement: "In the three cases, a country that has reopened does best to stay open until the ceiling.",
       measure: "Largest gain from an earlier lockdown, as printed and under Eq. 4 at ten times the travel", unit: points,
       below: 0.0001, expected: reproduced,
       reason: "The paper appeals to Pontryagin's principle. We prove it for a lone country, and for two we search plans with one release and one lockdown."}
    - {id: lampert-ceiling-always, see: Is it still best,
       where: Numerical methods,
       statement: "It is never worth locking down before the ceiling, as tested under Eq. 4 at 50% travel.",
       measure: "Largest gain from an earlier lockdown, in the three cases with country 2 starting at the floor", unit: points,
       below: 0.0001, expected: not reproduced,
       reason: "When a much more infected neighbour reopens, it can pay to shut its cases out. This takes far more travel than the paper has in mind, and the neighbour's day need not be its best. Under Eq. 3 with a 7-day delay, 20% travel is enough."}
    - {id: lampert-decline, see: "The paper's rates are of the size",
       where: Parameterization,
       statement: "A fall from about 86,000 to about 3,000 cases in 76 days is about −5% a day.", published: -5,
       tolerance: 0.75, unit: "% a day",
       fixed: "It is a sum on the paper's own data.", expected: reproduced,
       reason: "Half a unit of the result, and a quarter for its inputs, which are given to the nearest thousand."}
    - {id: lampert-ranges, see: "The paper's rates are of the size",
       where: Parameterization,
       statement: "Delays of 14 to 21 days, growth of 5% to 15% and the ceiling reflect the data of 2020.",
       expected: cannot be checked, reason: The paper does not say which countries and dates it used.}
    - {id: lampert-eq3-coefficients, see: The dropped term is small,
       where: Methods,
       statement: "With as few travellers as in the three cases, Eq. 4 comes down to Eq. 3.",
       measure: Largest relative gap in a coefficient in the three cases, unit: "%", below: 5, expected: reproduced}
    - {id: lampert-eq3-payoffs, see: The dropped term is small,
       where: Methods,
       statement: Eqs 3 and 4 give almost indistinguishable results in the three cases.,
       measure: Largest gap in a payoff, below: 0.01, expected: reproduced,
       reason: "At the printed travel, closing the border would change little more. The threshold is a harder test."}

release-game:
  figures: [payoff-curve, best-replies, jumps]
  claims:
    - {id: lampert-sooner, see: best-replies,
       where: Results,
       statement: "Above the threshold, identical countries release sooner on average than at the optimum.",
       central: "The paper's mechanism holds: with enough travel, two identical countries reopen sooner, on average, than they would together.",
       measure: "Mean days early, at 1.5 times the threshold",
       above: 0.001, assumption: "1.25 to 2 times the threshold, under Eq. 3 and Eq. 4", expected: reproduced}
    - {id: lampert-shorter-open, see: best-replies,
       where: Results,
       statement: "Above the threshold, the next lockdown of identical countries follows sooner, on average.",
       measure: "Mean open days lost, at 1.5 times the threshold",
       above: 0.001, assumption: "1.25 to 2 times the threshold, under Eq. 3 and Eq. 4", expected: reproduced}
    - {id: lampert-more-infection, see: best-replies,
       where: Results,
       statement: "Above the threshold, mean infection is higher than at the optimum in case 1.",
       measure: Rise over both populations, above: 0.0001, unit: "%", assumption: "1.25 to 2 times the threshold, under Eq. 3 and Eq. 4",
       expected: reproduced}
    - {id: lampert-externality, see: The trap arises,
       where: Results, statement: A country that releases early passes a cost to its neighbour.,
       measure: What one day costs the neighbour in case 1, above: 0, expected: reproduced}
    - {id: lampert-contagious-haste, see: payoff-curve,
       where: Results,
       statement: A more infected neighbour makes a deep lockdown less worth while.,
       measure: "Fewest days by which the best reply follows a neighbour that is one day early, in case 1 at 1.25 to 2 times the threshold",
       above: 0.001, change: Eq. 4, expected: reproduced with a stated change,
       reason: "Under Eq. 4 the best reply always follows the neighbour down. Under Eq. 3 it turns on the travel: sometimes it is to wait, and be the one who goes second."}
    - {id: lampert-extensions, see: "The paper's mechanism is real",
       where: Discussion,
       statement: Milder quarantines would give a similar result.,
       expected: cannot be checked, reason: The paper offers this as an expectation and gives no model for it.}

travel-threshold:
  figures: [head-start, lampert-3]
  drift: {lampert-3: 0.03, travel-threshold/loss: 0.03}
  claims:
    - {id: ours-threshold, see: so the threshold is,
       where: derived above, statement: The threshold of case 1 has a closed form.,
       measure: Its value, unit: "%", expected: our own result}
    - {id: ours-threshold-agrees, see: so the threshold is,
       where: derived above, statement: The formula for the threshold agrees with a search under Eqs 3 and 4.,
       measure: Largest relative gap to five decimals, below: 0.001, expected: our own result}
    - {id: ours-race-formula, see: The formula is exact up to,
       where: derived above,
       statement: "Under Eq. 4, just above the threshold, identical countries reopen on the day that the formula gives.",
       measure: "Largest gap from any equilibrium of the search, to two decimals", unit: days, below: 0.015, expected: our own result,
       reason: "At 1.5 times the threshold we also find one equilibrium, symmetric and early, for growth of 5% and 15%, delays of 3 and 21 days, and a floor ten times lower."}
    - {id: ours-race-ends, see: The formula is exact up to,
       where: table above, statement: "Under Eq. 4, the formula's day stops being an equilibrium at heavy travel.",
       measure: The most travel at which it is one, unit: "%", expected: our own result}
    - {id: lampert-threshold-exists, see: lampert-3,
       where: Fig. 3, statement: There is a threshold of travel.,
       measure: "The threshold (50% if there is none)", unit: "%", above: 0, below: 50, expected: reproduced}
    - {id: lampert-identical-below, see: lampert-3,
       where: Results,
       statement: "Below the threshold of Fig. 3 the equilibrium is the optimum, so limiting travel removes the loss.",
       central: "Below a threshold of travel, identical countries choose alone as they would together, so limiting travel ends the race.",
       measure: Largest gap, below: 0.001, unit: days, expected: reproduced}
    - {id: lampert-loss-rises, see: lampert-3,
       where: Fig. 3, statement: Above the threshold the loss grows with travel.,
       central: "Above the threshold, the extra time that identical countries spend in lockdown grows with travel.",
       measure: "Least rise over one step of the symmetric equilibrium, up to 20% travel", above: 0,
       unit: percentage points, expected: reproduced,
       reason: "The paper expects one equilibrium, which would be symmetric. The others scatter a little about the same trend."}
    - {id: lampert-printed-above, see: ["In every case the paper's travel", lampert-2-printed, lampert-3],
       where: Figs 2 and 3, statement: The travel of Fig. 2A lies above the threshold.,
       central: "The paper's example has a race with 0.2% of people abroad. For identical countries its equations need six times as much.",
       measure: "Their ratio (a threshold of 0 counts as 1e-8)",
       above: 1, change: the travel read as a daily rate, contradicts: Eq. 3,
       expected: not reproduced, reason: "This is the central disagreement. Cases 2 and 3 are below their thresholds too."}
    - {id: lampert-eq3-threshold, see: lampert-3,
       where: Methods, statement: "Eqs 3 and 4 give almost the same results in the paper's simulations, as tested on the threshold of Fig. 3.",
       measure: Shift in the threshold, below: 5, unit: "%", expected: not reproduced,
       reason: "The term that Eq. 3 drops is as large as the one it keeps. The paper speaks of small travel, and our threshold lies well above the printed values."}
    - {id: lampert-at-most-one, see: The formula is exact up to,
       where: Model, statement: No set of parameters has more than one equilibrium.,
       central: "Selfish play has at most one pure equilibrium in every game that we tried under the paper's exact Eq. 4. Its approximate Eq. 3 can give two.",
       measure: "Most pure ones found, up to 5% travel", below: 2, change: "Eq. 4, in all three cases",
       expected: reproduced with a stated change,
       reason: "Just above the threshold, the contacts that Eq. 3 adds give identical countries a mirror pair."}
    - {id: lampert-at-least-one, see: With more travel a,
       where: Model, statement: Every set of parameters has an equilibrium.,
       measure: "Games of identical countries, of 16 up to 5% travel, in which we found no pure one", below: 1, change: Eq. 4,
       expected: not reproduced,
       reason: "At heavy travel we find no pure one, which is the paper's kind, under either equation. The regret is tiny, so a grid can still show a crossing."}
    - {id: ours-mixed, see: With more travel a,
       where: Fig. 3, statement: "Each game with no pure equilibrium has a mixed one.",
       measure: Their number,
       expected: our own result}
    - {id: lampert-t-max-always, see: With more travel a,
       where: Numerical methods,
       statement: "It is never worth waiting past T_max, as tested at 5% travel.",
       measure: Latest best reply at 5% travel, unit: days past T_max, below: 0.001, expected: not reproduced,
       reason: "At high travel it can pay to sit out the neighbour's open spell. This lies far above the printed travel."}

readings:
  figures: [lampert-1, lampert-2-printed, lampert-2-more-travel]
  claims:
    - {id: lampert-early-case1, see: [lampert-2-printed, lampert-2-more-travel],
       where: "Fig. 2A, B", statement: "In case 1, selfish reopening comes before the optimum.",
       central: "The paper's picture of two identical countries that reopen early appears under its exact Eq. 4, but only with more travel than it prints.",
       measure: "Days early, for the first to reopen", above: 0.001, change: Eq. 4 at ten times the travel,
       expected: reproduced with a stated change,
       reason: "The printed travel is below the threshold. The factor of ten is our guess, and nothing in the paper suggests it."}
    - {id: lampert-early-case2, see: [lampert-2-printed, lampert-2-more-travel],
       where: "Fig. 2C, D", statement: In case 2 country 1 releases before the optimum.,
       measure: Days early, above: 0.001, change: Eq. 4 at ten times the travel,
       assumption: starting levels of country 2 from 0.1 to 0.9 of the ceiling, expected: cannot be checked,
       reason: "As printed it fails at every level that we tried. With our change it depends on the level, which the paper does not give."}
    - {id: lampert-early-case3, see: [lampert-2-printed, lampert-2-more-travel],
       where: "Fig. 2E, F", statement: In case 3 country 1 releases before the optimum.,
       measure: Days early, above: 0.001, change: Eq. 4 at ten times the travel,
       assumption: starting levels of country 2 from 0.1 to 0.5 of the ceiling, expected: reproduced with a stated change,
       reason: "As printed it fails at every level that we tried."}
    - {id: lampert-both-early, see: [lampert-2-printed, lampert-2-more-travel],
       where: "Fig. 2A, B", statement: "In case 1 both governments release early.",
       measure: Fewest days early, above: 0.001, change: Eq. 4 at ten times the travel,
       expected: reproduced with a stated change,
       reason: "As printed both wait. Under no reading that we tried are both early in all three cases."}
    - {id: lampert-unique-printed, see: [lampert-2-printed, lampert-2-more-travel],
       where: Fig. 2A, statement: "Case 1 has one equilibrium, and its release is early.",
       measure: Pure equilibria with an early release, above: 0, below: 2, change: Eq. 4 at ten times the travel,
       expected: reproduced with a stated change, reason: "As printed there is one equilibrium, but both wait."}
    - {id: lampert-grid-finds-it, see: [lampert-2-printed, lampert-2-more-travel],
       where: Numerical methods,
       statement: "The crossing on a 200 × 200 grid locates the early release of case 1.",
       measure: Early equilibria within a grid step of a crossing, above: 0, change: Eq. 4 at ten times the travel,
       expected: reproduced with a stated change, reason: "As printed there is none to locate."}
    - {id: lampert-together-case2, see: [lampert-2-printed, lampert-2-more-travel],
       where: Fig. 2D,
       statement: "In equilibrium, the second release comes when the two levels are similar (case 2).",
       measure: Gap between the levels, below: 25, unit: "%", change: Eq. 4 at ten times the travel,
       assumption: starting levels of country 2 from 0.1 to 0.9 of the ceiling, expected: cannot be checked,
       reason: "The levels are similar if they start so, and the paper does not say how they start."}
    - {id: lampert-together-case3, see: [lampert-2-printed, lampert-2-more-travel],
       where: Fig. 2F,
       statement: "In equilibrium, the second release comes when the two levels are similar (case 3).",
       measure: Gap between the levels, below: 25, unit: "%", change: Eq. 4 at ten times the travel,
       assumption: starting levels of country 2 from 0.1 to 0.5 of the ceiling, expected: cannot be checked,
       reason: "As printed each country opens at its own floor, and the levels are far apart. With our change they are similar for some starting levels, which the paper does not give."}
    - {id: lampert-together-optimum, see: [lampert-2-printed, lampert-2-more-travel],
       where: Fig. 2,
       statement: "At the optimum too, the second release comes when the two levels are similar (case 2).",
       measure: Gap between the levels, below: 25, unit: "%", change: Eq. 4 at ten times the travel,
       assumption: starting levels of country 2 from 0.1 to 0.9 of the ceiling, expected: cannot be checked,
       reason: "The levels are similar if they start so, and the paper does not say how they start."}
    - {id: lampert-together-optimum-case3, see: [lampert-2-printed, lampert-2-more-travel],
       where: Fig. 2,
       statement: "At the optimum too, the second release comes when the two levels are similar (case 3).",
       measure: Gap between the levels, below: 25, unit: "%", change: Eq. 4 at ten times the travel,
       assumption: starting levels of country 2 from 0.1 to 0.5 of the ceiling, expected: not reproduced,
       reason: "Our planner does not even out a hot spot that starts at least twice as high."}
    - {id: lampert-more-lockdown, see: Each case then has one pure,
       where: Abstract and Results,
       statement: "Above the threshold, more time is spent in lockdown than at the optimum, in every case that has a threshold.",
       measure: Efficiency loss in case 1, above: 0.0001, unit: "%",
       assumption: "1.25 to 2 times the threshold, and our range of starting levels", expected: reproduced,
       reason: "No equilibrium can beat the optimum, so this says only that the two differ."}
    - {id: lampert-t-max-printed, see: For unequal countries all this,
       where: Numerical methods,
       statement: "Where there is a race, a grid up to T_max holds its equilibrium.",
       measure: Latest day in the equilibrium of case 1, below: 0.001, unit: days past T_max,
       assumption: "1.25 to 2 times the threshold, and our range of starting levels", expected: cannot be checked,
       reason: "With some starting levels, a country does best to wait until its neighbour has locked down again."}
    - {id: lampert-sooner-unequal, see: For unequal countries all this,
       where: Results,
       statement: "Above the threshold, the unequal countries of cases 2 and 3 release sooner on average than at the optimum.",
       measure: "Mean days early, at 1.5 times the threshold", above: 0.001,
       assumption: "1.25 to 2 times the threshold, and our range of starting levels", expected: cannot be checked,
       reason: "A planner may open one country early so that the two take turns. Whether it does depends on the starting levels, which the paper does not give."}
    - {id: lampert-shorter-open-unequal, see: For unequal countries all this,
       where: Results,
       statement: "Above the threshold, the next lockdown follows sooner in cases 2 and 3.",
       measure: "Mean open days lost, at 1.5 times the threshold", above: 0.001,
       assumption: "1.25 to 2 times the threshold, and our range of starting levels", expected: cannot be checked,
       reason: "A planner may open one country early so that the two take turns. Whether it does depends on the starting levels, which the paper does not give."}
    - {id: lampert-more-infection-case2, see: For unequal countries all this,
       where: Results,
       statement: "Above the threshold, mean infection is higher than at the optimum in case 2.",
       measure: Rise over both populations, above: 0.0001, unit: "%",
       assumption: "1.25 to 2 times the threshold, and our range of starting levels", expected: cannot be checked,
       reason: "A planner may open one country early so that the two take turns. Whether it does depends on the starting levels, which the paper does not give."}
    - {id: lampert-more-infection-case3, see: For unequal countries all this,
       where: Results,
       statement: "Above the threshold, mean infection is higher than at the optimum in case 3.",
       measure: Rise over both populations, above: 0.0001, unit: "%",
       assumption: "1.25 to 2 times the threshold, and our range of starting levels", expected: cannot be checked,
       reason: "A planner may open one country early so that the two take turns. Whether it does depends on the starting levels, which the paper does not give."}
    - {id: ours-rate-least, see: The daily rate is the one,
       where: table of readings,
       statement: "Read as a daily rate, the paper's travel is above the threshold in all three cases.",
       measure: Least ratio, expected: our own result}
    - {id: ours-rate-most, see: The daily rate is the one,
       where: table of readings,
       statement: "Read as a daily rate, the paper's travel is far above the threshold in no case.",
       measure: Largest ratio,
       expected: our own result}
    - {id: ours-readings-levels, see: The daily rate is the one,
       where: table of readings,
       statement: No reading makes the prevalences meet in all three cases., measure: Most cases, expected: our own result}

forgetting:
  figures: [memory-loop, waves, warning-fades]
  claims:
    - {id: ours-2020-eased, see: Forgetting is not the only,
       where: *data, statement: Mobility in the US came back while cumulative cases rose.,
       measure: Its rise in ten weeks, unit: percentage points,
       fixed: "It rests on the data of 2020.", expected: our own result}
    - {id: ours-2020-not-forgotten, see: Forgetting is not the only,
       where: *data,
       statement: "From April to June, most US states moved more although their remembered cases rose, so forgetting reported cases does not explain the easing.",
       measure: "Fewest such states of 51, over memories of 1, 7, 14, 30, 90 and 365 days",
       reason: "In the country as a whole, remembered cases rose for memories of 14 days or more, and fell for shorter ones. We do not correct the reports for changes in testing.",
       fixed: "It rests on the data of 2020.", expected: our own result}
    - {id: ours-memory-herd-immunity, see: So the waves end only,
       where: &memory fading memory,
       statement: "Unless the disease dies out for good, no finite memory stops a town's outbreak short of herd immunity.",
       measure: "Least excess over it in three lone towns, with no cases from outside", unit: percentage points, above: 0, expected: our own result}
    - {id: ours-memory-buys-time, see: warning-fades,
       where: *memory, statement: "With a memory of a year, a warning spares people at first.",
       measure: "Least benefit by day 180 in six settings, at ω₂₁ = 0.75", unit: percentage points, above: 0, expected: our own result,
       reason: "The settings are a weak origin with a strong neighbour, and then one change each: a strong origin, α₂ = 10, 1% travel, and a tenth or ten times the cases from outside."}
    - {id: ours-memory-costs-later, see: warning-fades,
       where: *memory,
       statement: "With a memory of a year, a town that responds strongly and keeps most of its attention on the origin is for a time worse off.",
       measure: "Benefit on its worst day, in the mildest of six settings, at ω₂₁ = 0.75", unit: percentage points, below: 0, expected: our own result}
    - {id: ours-memory-cuts-overshoot, see: warning-fades,
       where: *memory,
       statement: "With a memory of a year and a weak response in both towns, a warning spares people for good, by cutting the overshoot.",
       measure: "Benefit on day 20,000 at ω₂₁ = 0.25, with no cases from outside", unit: percentage points, above: 0, expected: our own result,
       reason: "It also does so beside an origin ten times as large or as small, and at 1% travel. With a memory of a month it adds to the overshoot."}

taking-turns:
  figures: [horizon, leak]
  claims:
    - {id: ours-horizon-two-years, see: horizon,
       where: &cycles several cycles,
       statement: "Over six cycles, the threshold of identical countries under Eq. 3 lies under Lampert's travel.",
       measure: "The threshold (50% if none), if lockdowns stop travel and the neighbour never answers", unit: "%", below: 0.2, expected: our own result}
    - {id: ours-horizon-rule, see: horizon,
       where: *cycles, statement: "For identical countries, the threshold falls in inverse proportion to the number of cycles.",
       measure: "Largest relative change in their product from 1 to 40 cycles, at growth of 5%, 7% and 30%, and at 7% under Eq. 4", expected: our own result}
    - {id: ours-horizon-unequal, see: horizon,
       where: *cycles, statement: "With growth of 8% and 7% under Eq. 3, a longer horizon does not bring the threshold under Lampert's travel.",
       measure: "Lowest over seven horizons from 1 to 20 cycles (50% if none)", unit: "%", expected: our own result}
    - {id: ours-horizon-leak, see: The head start is worth,
       where: *cycles, statement: "At Lampert's travel, a head start loses if lockdowns do not cut travel.",
       measure: "The leader's gain over ten cycles, the larger of Eqs 3 and 4", unit: hours a year, expected: our own result}
    - {id: ours-horizon-answer, see: The head start is worth,
       where: *cycles, statement: "At Lampert's travel, a head start loses if the neighbour may answer in its second cycle.",
       measure: "The leader's gain over ten cycles against the best of ten answers, the larger of Eqs 3 and 4", unit: hours a year, expected: our own result}
    - {id: ours-turns-help-both, see: leak,
       where: *cycles, statement: "Under Eq. 3, taking turns helps both of two identical countries.",
       measure: The smaller gain at 2% travel over six cycles, unit: days a year, above: 0, expected: our own result}
    - {id: ours-turns-leak, see: leak,
       where: *cycles, statement: "Under Eq. 3, a leak through the lockdowns undoes the gain from taking turns.",
       measure: "Leak at which the mean gain is gone, for the shortest stagger and for half a cycle (100% if never)", unit: "%", expected: our own result}
    - {id: ours-turns-eq4, see: leak,
       where: *cycles, statement: Under Eq. 4 taking turns gains identical countries nothing.,
       measure: The larger gain of the two, unit: days a year, expected: our own result}

whom-to-watch:
  figures: [attention, us-routes, us-sizes, advice-fails]
  claims:
    - {id: ours-worst-works, see: us-sizes,
       where: &us US air network, statement: "If all states respond alike and never forget, giving all attention to the worst-off neighbour stops most of an outbreak from a well-linked origin.",
       measure: Nationwide size as a share of that when looking inwards, below: 0.5, expected: our own result,
       reason: "The book's origin is New York, and α = 1. The rule spares less than half if the origin alone has α = 3, if all have α = 0.5, or if the outbreak starts in Maine."}
    - {id: ours-worst-harms-none, see: us-sizes,
       where: *us,
       statement: "From the chosen origin, and if people never forget, watching the worst-off neighbour harms no state.",
       measure: "States harmed, under a weak response or a strong one", expected: our own result,
       reason: "From New York it also harms none for α of 0.5 and 6, with a quarter of the travel or four times as much. From Maine, at ω = 0.5, it harms some states slightly."}
    - {id: ours-worst-forgotten, see: If every state has,
       where: *us,
       statement: "With a memory of one year, most of the gain from watching the worst is lost within two.",
       measure: Share of the gain that is left on day 730, expected: our own result}
    - {id: ours-worst-late, see: advice-fails,
       where: *us, statement: "Under a weak response, news that is a week late keeps most of the benefit.",
       measure: Nationwide size, unit: "%", expected: our own result}
    - {id: ours-worst-unreported, see: advice-fails,
       where: *us,
       statement: "Under a weak response and with a quarter of the cases concealed, most of the benefit is lost.",
       measure: Nationwide size, unit: "%", expected: our own result}

your-equation:
  figures: [unseen]
  claims:
    - {id: ours-unseen-limit, see: unseen,
       where: unseen cases,
       statement: "If too few cases are seen, no attention to a weakly responding origin stops the second outbreak.",
       measure: The least share that must be seen when travel is rare, unit: "%", expected: our own result}

your-network:
  figures: [network-overview, network-localities]
  claims:
    - {id: ours-us-benefit, see: network-overview,
       where: *us, statement: Watching by flows lowers the nationwide size.,
       measure: By, unit: percentage points, expected: our own result}
    - {id: ours-us-harmed, see: network-localities,
       where: *us, statement: "Watching by flows harms some states.",
       measure: Their number, expected: our own result}
    - {id: ours-us-origin, see: network-localities,
       where: *us, statement: "Watching by flows harms the origin most.",
       measure: "Benefit to the origin", unit: percentage points, expected: our own result}
    - {id: ours-us-late-gain, see: network-localities,
       where: *us, statement: The later the arrival the larger the benefit.,
       measure: Correlation, expected: our own result}
    - {id: ours-us-none-escapes, see: network-localities,
       where: *us, statement: "Watching by flows stops the outbreak in no linked state.",
       measure: Smallest size as a share, expected: our own result}
    - {id: ours-us-worst-harmed, see: network-localities,
       where: *us, statement: "From the chosen origin, watching the worst harms no state.",
       measure: States harmed, expected: our own result}
    - {id: ours-us-worst-direct, see: network-localities,
       where: *us, statement: Watching the worst helps most the states with flights to the origin.,
       measure: Their least benefit less the greatest of the others, unit: percentage points, expected: our own result}
    - {id: ours-new-york-departures, see: Without files of your own,
       where: *us, statement: New York's air travel is far above the mobility of Eksin et al.'s Fig. 4.,
       measure: At 100 passengers a flight, unit: "% a day",
       fixed: "It rests on the flights alone.", expected: our own result}

game-sensitivity:
  figures: [threshold-ranges, waves-2020]
  claims:
    - {id: ours-2020-decline, see: waves-2020,
       where: *data, statement: "Cases in Italy, Spain and Germany fell at about Lampert's 5% a day.",
       measure: Mean rate from 15 April to 31 May, unit: "% a day",
       fixed: "It rests on the data of 2020.", expected: our own result}
    - {id: ours-2020-growth, see: waves-2020,
       where: *data, statement: In March they grew at least twice as fast as his 7%.,
       measure: Slowest rate from 5 to 19 March, unit: "% a day",
       fixed: "It rests on the data of 2020.", expected: our own result}
    - {id: ours-twins-within, see: threshold-ranges,
       where: &twins identical countries,
       statement: Within the paper's ranges the threshold of identical countries stays above the paper's travel.,
       measure: "Lowest (50% if none)", unit: "%", expected: our own result}
    - {id: ours-twins-stretched, see: threshold-ranges,
       where: *twins,
       statement: "A floor ten times lower brings the threshold close to the paper's travel.",
       measure: "Lowest (50% if none)", unit: "%", expected: our own result}
    - {id: ours-levels, see: The table varies their ratio,
       where: three cases, statement: No pair of starting prevalences brings the threshold down to the paper's travel.,
       measure: "Lowest under Eq. 3, for ratios from 0.1 to 10 (50% if none)", unit: "%", expected: our own result}
    - {id: ours-levels-later, see: The table varies their ratio,
       where: case 3, statement: "If travel stops after the delay, some starting prevalences come close.",
       measure: "Lowest threshold (50% if none)", unit: "%", expected: our own result}
    - {id: ours-corners-within, see: with travel that stops at lockdown,
       where: &corners unequal countries,
       statement: "Under the default reading, no corner tips at the paper's floor and populations.",
       measure: "Lowest threshold (50% if none)", unit: "%", expected: our own result}
    - {id: ours-corners-later, see: Three plausible departures,
       where: *corners, statement: "One corner tips if travel stops after the delay.",
       measure: "Its threshold (50% if none)", unit: "%", expected: our own result}
    - {id: ours-corners-stretched, see: Three plausible departures,
       where: *corners, statement: "Some corners tip at a floor ten times lower.",
       measure: Their number, expected: our own result}
    - {id: ours-corners-loss, see: Three plausible departures,
       where: *corners, statement: "The loss in the corners that tip is small.",
       measure: Largest, unit: "%", expected: our own result}
    - {id: ours-small-hot-spot, see: In case 3 the threshold falls,
       where: case 3, statement: A small enough hot spot tips at 0.2% travel.,
       measure: The largest N₁/N₂ that does, expected: our own result}
    - {id: lampert-sensitivity, see: We search his one-cycle,
       where: Parameterization, statement: A sensitivity analysis confirmed the main results.,
       expected: cannot be checked,
       reason: "Only the analysis over travel is shown. This page is our own attempt."}

awareness-map:
  figures: [map-key, map-harm]
  claims:
    - {id: ours-most-help, see: Adopted awareness spares up to,
       where: &maps twelve maps, statement: Adopted awareness can spare most of a town.,
       measure: Largest benefit, unit: "%", expected: our own result}
    - {id: ours-most-harm, see: map-harm,
       where: *maps, statement: "Adopted awareness hurts when a weak responder watches a strong one.",
       measure: Largest harm there, unit: "%", expected: our own result}
    - {id: ours-harm-elsewhere, see: Adopted awareness spares up to,
       where: *maps,
       statement: "If both towns have the same β₀, watching the origin hurts town 2 only when the origin responds more strongly.",
       measure: Largest harm in the other pairings, unit: "%", expected: our own result,
       reason: "Nor does it hurt in 100 random settings with α₁ below α₂, α up to 10, R₀ from 1.1 to 8, and an origin from a tenth to ten times as large."}
    - {id: ours-eq12-reach, see: Awareness above its threshold,
       where: *maps, statement: Eq. 12 keeps its promise at low mobility on every map where it can be met.,
       measure: Up to at least, unit: "% a day", expected: our own result}

side-by-side:
  figures: [two-borders]

whole-people:
  figures: [chains, twelve-runs, escape]
  drift: {escape: 0.2, ours-escape-runs: 0.1, ours-full-size: 0.005, ours-escape-warned: 0.1}
  claims:
    - {id: ours-escape-formula, see: Town 2 also escapes if,
       where: &whole "two towns of 10,000",
       statement: "With so little travel, the second town usually escapes.",
       measure: Chance by the branching formula, unit: "%", expected: our own result,
       reason: "With the same number of trips, the runs also agree with the formula if either town is ten times as large."}
    - {id: ours-escape-runs, see: "Gillespie's method is slow",
       where: *whole, statement: "In stochastic runs too, the second town usually escapes.",
       measure: Runs in which it escapes, unit: "%", above: 50, expected: our own result}
    - {id: ours-full-size, see: twelve-runs,
       where: *whole, statement: "When the second town does not escape, the equations give its size.",
       measure: Mean size in those runs, unit: "%", expected: our own result}
    - {id: ours-escape-warned, see: escape,
       where: "two towns of 100,000", statement: "A warning that is strong enough, and is never forgotten, protects a town too large to be lucky.",
       measure: "Runs in which it escapes at 0.01% mobility and ω₂₁ = 0.5", unit: "%", above: 50, expected: our own result}

more-countries:
  figures: [many-losses]
  claims:
    - {id: lampert-more-countries, see: many-losses,
       where: Discussion, statement: More countries raise the price of anarchy.,
       measure: "Least rise in the loss for one more country, with 2% abroad in all", above: 0, unit: percentage points,
       assumption: "2% or 4% abroad in all, or 0.75% for each border", expected: cannot be checked,
       reason: "The paper gives no model. In ours, for identical countries under Eq. 3, it holds if each border brings more travel. With the same travel in all, the loss rises slightly at 2% and falls slightly at 4%."}
    - {id: ours-many-threshold, see: The table checks the resulting,
       where: &many identical countries,
       statement: "Under Eq. 3, the number of identical countries hardly moves the threshold of total travel.",
       measure: "For ten (50% if none)", unit: "%", expected: our own result}
    - {id: ours-many-agrees, see: The table checks the resulting,
       where: *many, statement: The formula for any number agrees with a search.,
       measure: Largest relative gap to three decimals, below: 0.001, expected: our own result}
    - {id: ours-remedies-work, see: A remedy works if,
       where: &three three countries at 2% travel, statement: "For three identical countries under Eq. 3, a cap, a fine, damages or matching makes waiting the best response.",
       measure: Remedies that work, above: 3, expected: our own result}
    - {id: ours-least-fine, see: A remedy works if,
       where: *three, statement: A small fine is enough., measure: For each day, unit: points,
       expected: our own result}
    - {id: ours-boycott, see: A boycott backfires,
       where: *three, statement: "Under Eq. 3, a boycott rewards the country that goes early.",
       measure: Its gain, unit: points, expected: our own result}

one-game:
  figures: [two-effects, next-door, two-answers, sign-flips]
  drift: {two-answers: 0.005, sign-flips: 0.01, ours-too-little: 0.02, ours-too-much: 0.01, ours-other-prices: 0.01, ours-other-towns: 0.03,
          ours-cheap-contacts: 0.02, one-game/cases_fast: 0.01, one-game/cases_slow: 0.01, one-game/loss_fast: 0.01, one-game/loss_slow: 0.01,
          one-game/loss_small: 0.01, one-game/loss_large: 0.01}
  claims:
    - {id: ours-too-little, see: two-answers,
       where: &choose towns that choose, statement: "With fast travel, no watching and a price on α, a selfish origin responds too little.",
       measure: "Its α less the planner's, for equal towns and 5% travel a day", below: 0, expected: our own result}
    - {id: ours-too-much, see: two-answers,
       where: *choose, statement: "With slow travel and a price on α, a selfish origin that its neighbour watches responds too much.",
       measure: "Its α less the planner's, for equal towns and ω₂₁ = 0.5", above: 0, expected: our own result}
    - {id: ours-other-prices, see: Suppose that a town pays,
       where: *choose,
       statement: "A watched origin still responds too much at twice the price and under a quadratic cost.",
       measure: "Least excess α", expected: our own result}
    - {id: ours-other-towns, see: "With watching (panel B)",
       where: *choose,
       statement: "A watched origin still responds too much if the towns differ in size, or if each watches the other.",
       measure: "Least excess α, for N₁/N₂ of 0.1 and 10, and for ω₁₂ = 0.5", expected: our own result,
       reason: "The origin still does too much, and the extra burden is far larger when a small origin warns a large neighbour."}
    - {id: ours-lost-contacts, see: Suppose that a town pays,
       where: *choose,
       statement: "A watched origin does not respond too much if its cost is the share of contacts lost in the end.",
       measure: Excess α, expected: our own result}
    - {id: ours-cheap-contacts, see: Suppose that a town pays,
       where: *choose,
       statement: "If lost contacts cost half as much, a watched origin takes the largest α on offer, which is too much.",
       measure: Excess α, expected: our own result}
