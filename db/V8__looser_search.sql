-- The terms have a new format, in which the version before would miss jobs; this migration retires its processes.
-- No row is rewritten here. The service indexes anew each job whose level is not its own.
comment on column job.search_level is
    'What job_term holds of the job: 0 nothing, 1 or 2 terms of the first format, 3 its label, 4 all';
