global:
  scrape_interval: 15s

scrape_configs:
  - job_name: perennial
    # Docker's name server answers with the address of every replica of a service.
    dns_sd_configs:
      - names: [scheduler, fetcher, parser, estimator, console]
        type: A
        port: 8471
        refresh_interval: 15s
