"""One name for each thing, and the sentence that explains it wherever it is shown."""

METHODS = {
    "cgv": "The method of Cicalese, Gargano and Vaccaro's paper splits each entry of the meet at "
    "most once for each merge, and so stays under the ceiling.",
    "greedy": "Greedy pairs the largest outcomes that are left, again and again.",
    "search": "Search tries several pairings at each move and keeps those that end best.",
    "exact": "Exact rules out every other coupling, which proves its own optimal if it finishes.",
    "auto": "Auto is Exact on small tables, and otherwise the best that can be found quickly.",
    "maximal": "A maximal coupling makes the variables agree as often as possible; this one then "
    "couples what is left for low entropy.",
    "independent": "In the independent coupling each cell is the product of its marginals, so no "
    "variable says anything about another.",
    "comonotone": "The comonotone coupling lays each marginal's outcomes along one line, in their "
    "given order, and pairs those that overlap.",
}

OWN_METHOD = "Your own function. Its table is checked to have these marginals."

TERMS = {
    "joint entropy": "How uncertain a draw from the table is: the fewer and larger its cells, the "
    "lower this is.",
    "meet": "The meet is the most concentrated distribution that every marginal majorizes; no "
    "coupling has less entropy than it.",
    "join": "The join is the least concentrated distribution that majorizes every marginal.",
    "half(meet)": "The meet with every mass cut in two, once for each level of merging; the "
    "paper's coupling is never less concentrated than this.",
    "major profile": "A lower bound that is tighter than the meet, because no cell can be larger "
    "than the outcomes that it belongs to.",
    "price bound": "A lower bound proven by giving each mass a price that cutting it up cannot "
    "lower.",
    "price": "What a marginal charges for a mass; cutting the mass up never makes it cheaper.",
    "cost of a cell": "What a cell of this mass adds to the entropy, or to its sum of powers.",
    "sum of prices": "All the marginals' prices for one mass, which never exceed a cell's cost.",
    "ceiling": "The paper's guarantee: its method is never above this, though other couplings can "
    "be.",
    "optimum": "The least entropy that any coupling of these marginals has, proven.",
    "best found": "The least entropy that any method has reached here; a lower one may exist.",
    "this": "The entropy of the table shown.",
    "so far": "The entropy of the pieces as they lie; they form a coupling only at the last step.",
    "this coupling": "The table shown, whose cells are read as one distribution.",
    "method shown": "The entropy that the chosen method gives. The ring is the table shown.",
    "own method": OWN_METHOD,
    "paper": METHODS["cgv"],
    "greedy": METHODS["greedy"],
    "independent": METHODS["independent"],
    "observed": "The entropy of the real table that these marginals came from.",
    "marginal": "A marginal is one variable's own distribution: the totals of the table's rows, or "
    "of its columns.",
    "mutual information": "How much one variable tells you about the other: the amount by which "
    "their entropies overlap.",
    "waits": "An entry of the meet that the algorithm has not reached yet.",
    "stays": "A piece that has just been settled in this row or column.",
    "moves": "A piece that did not fit, and is carried to the previous row or column.",
    "done": "A piece that was settled earlier.",
}
