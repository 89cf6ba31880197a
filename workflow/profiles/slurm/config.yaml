executor: slurm
jobs: 100
# A job that dies is tried again with twice the memory and time.
retries: 2
latency-wait: 30
# The default, sacct, waits for ever on a cluster without an accounting database.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 5
seconds-between-status-checks: 5
