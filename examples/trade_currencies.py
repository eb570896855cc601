"""For a programmer with a table: the best round of trades, using no venue twice."""

import numpy as np
import pandas as pd

import rainbow

QUOTES = [
    ("USD", "EUR", "A", 0.90),
    ("USD", "EUR", "B", 0.95),
    ("EUR", "USD", "B", 1.12),
    ("EUR", "USD", "C", 1.08),
    ("EUR", "GBP", "C", 0.86),
    ("GBP", "USD", "A", 1.28),
    ("GBP", "USD", "C", 1.35),
]


def main() -> None:
    quotes = pd.DataFrame(QUOTES, columns=["sell", "buy", "venue", "rate"])
    # Rates multiply, so the greatest product is the least sum of these costs.
    quotes["cost"] = -np.log(quotes["rate"])
    for most in (2, None):
        best = rainbow.lightest_cycle(
            quotes,
            ends=("sell", "buy"),
            edge_color="venue",
            weight="cost",
            through="USD",
            length_bound=most,
        )
        # The third item of each edge is its row's position.
        trades = quotes.iloc[[row for _, _, row in best.edges]]
        print(f"{len(trades)} trades gain {trades['rate'].prod() - 1:.2%}:")
        for trade in trades.itertuples():
            print(f"  {trade.sell} to {trade.buy} at {trade.venue}, for {trade.rate}")


if __name__ == "__main__":
    main()
