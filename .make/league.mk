# The league: replays of five real sites, beside their reference values.
.PHONY: league
league: all
	@BUILD='$(BUILD)' REFERENCE='$(REFERENCE)' tests/league
