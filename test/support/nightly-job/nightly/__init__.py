"""A team's nightly job: revenue by day and by where the customers are."""
