"""Works out what each column and row of a table is for. Files, pastes and frames all pass here."""
