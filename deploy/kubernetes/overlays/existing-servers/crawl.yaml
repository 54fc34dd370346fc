# The crawl's settings, for every role. The keys are the flags of docs/reference/configuration.md.

# contact: you@example.org
# budget: 50/s
# exclude: ['/tag/', '\.zip$']
