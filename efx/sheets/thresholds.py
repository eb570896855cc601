"""Every number by which the rules weigh evidence. tests/efx/sheets measures what they cost."""

# How much is looked at
SAMPLE = 200  # cells that show what a row or a column holds
SAMPLED_CELLS = 20_000  # of the values, for the rules on numbers
LONG_SAMPLE = 5000  # rows that show whether a table is long
NEAR_EDGE = 30  # in a large table, only so many lines at each end are judged by their cells
EDGE = 3  # a side line of numbers stands among the first or the last few
FEW_ROWS = 20
MOST_KEYS = 8  # columns among which a long table's agents and goods are looked for
MOST_LONG_COLUMNS = 30
MOST_SUMMED = 300  # lines among which subtotals are looked for
MOST_CHOICES = 200  # columns of a table of choices
LONGEST_ANSWER = 50  # characters; a longer text is a remark

# Shares of a whole
NEARLY_ALL = 0.8
MOST = 0.6
SOME = 0.3

# Chances, below which a pattern is no accident
RARE = 2e-3  # for a pattern of the whole table
VERY_RARE = 3e-4  # for a pattern of one line, since a table has many lines
FAMILIAR = 30  # how much rarer it must be in a line with a known name
SUM_ODDS = 40  # for a last line that is the sum, which is common
SUBTOTAL_ODDS = 100

# Numbers
TOP_RATING = 10  # ratings, counts and weights go no higher
TOP_POINTS = 100
WHOLES = (1, 100)  # what shares add up to
BUDGETS = (10, 20, 50, 100, 1000, 10_000)
ROUND_STEP = 5
ROUNDING = 0.51  # of a step, by which a shown average may be off
STALE = 0.1  # by which a sum that is out of date may be off
ID_DIGITS = 4
CLOSE = 0.1  # identifiers and years differ by less than this part of their size
OTHER_PERSON = 4  # a factor between one agent's numbers and everyone else's
OTHER_GOOD = 8  # the same for a good, where the rest are alike
ALIKE = 3  # lines whose highest numbers differ by less are on one scale
AGREED = 7  # prices vary this much more from good to good than from agent to agent
CENTRAL = 0.5  # an appraisal's distance from the mean, as a part of the nearest agent's

# Ranks
RANK_ROOM = 1.5  # ranks may run this far past the count of goods, as goods get struck out
FAR_RANK = 2  # times the count of goods, past which a number is no rank
UNTIED = 0.72  # different numbers per cell; ratings drawn at random have two thirds
FEW_RANKS = 6  # in fewer cells, only exact rankings tell

# Which way a table lies. A positive weight says that the rows are goods.
CORNER_WEIGHTS = {"good": 4.0, "title": 2.0, "agent": -4.0, "name": -1.0, "email": -4.0}
NAMES_WEIGHT = 4.0
CAPITALS_WEIGHT = 1.5
PRICES_WEIGHT = 1.5
SHAPE_WEIGHT = 0.5
PATTERN_WEIGHT = 3.0
SPREAD = 4  # a ratio of variances that counts as a sign; its square counts twice
ENOUGH = 2.0  # for a warning; against --transpose it takes twice that

# Names
LOOKALIKE = 0.85  # difflib's ratio between a name and its misspelling
