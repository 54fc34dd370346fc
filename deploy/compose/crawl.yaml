# The crawl's settings, for every role. The keys are the flags of docs/reference/configuration.md.
# After a change: docker compose restart scheduler fetcher parser estimator console

# contact: you@example.org
# budget: 50/s
# min-interval: 1h
# exclude: ['/tag/', '\.zip$']
