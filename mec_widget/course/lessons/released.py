"""What must be known about the notebooks of version 0.1.0, which students still have."""

BOARD_VARIABLES = {
    "tour.rain_cyclist": "ada_board",
    "tour.tidiest": "ben_board",
    "information.telltale": "mia_board",
    "majorization.crossing": "fay_board",
    "algorithm.best_choices": "paper_board",
    "algorithm.nearly_a_bit": "ruled",
    "orders.jump": "dial",
    "many_marginals.plans": "kit_board",
    "beyond.seating": "seating",
    "beyond.game": "game",
    "hidden_message.codebook": "board",
}
"""The variable that holds each exercise's board. Those notebooks do not call `exercise_board`."""
