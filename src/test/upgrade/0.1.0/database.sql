SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.api_key (
    id uuid NOT NULL,
    client text NOT NULL,
    sha256 text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    revoked_at timestamp with time zone
);
CREATE TABLE public.audit_event (
    id bigint NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    client text NOT NULL,
    action text NOT NULL,
    subject text NOT NULL,
    address text
);
ALTER TABLE public.audit_event ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.audit_event_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.delivery (
    id uuid NOT NULL,
    job_id uuid NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    state text NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    ticket integer DEFAULT 0 NOT NULL,
    queued_at timestamp with time zone NOT NULL,
    next_attempt_at timestamp with time zone,
    delivered_at timestamp with time zone,
    error text,
    CONSTRAINT delivery_kind_check CHECK ((kind = ANY (ARRAY['DESTINATION'::text, 'WEBHOOK'::text]))),
    CONSTRAINT delivery_state_check CHECK ((state = ANY (ARRAY['PENDING'::text, 'DELIVERED'::text, 'FAILED'::text, 'SKIPPED'::text])))
);
CREATE TABLE public.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);
CREATE TABLE public.job (
    id uuid NOT NULL,
    seq bigint NOT NULL,
    client text NOT NULL,
    state text NOT NULL,
    priority integer NOT NULL,
    due_at timestamp with time zone NOT NULL,
    attempt integer NOT NULL,
    attempts_used integer NOT NULL,
    memory_bytes bigint NOT NULL,
    stored_bytes bigint NOT NULL,
    idempotency_key text,
    fingerprint text,
    options text NOT NULL,
    inputs text NOT NULL,
    inputs_erased boolean NOT NULL,
    identity text NOT NULL,
    stage text NOT NULL,
    iteration integer NOT NULL,
    fraction double precision NOT NULL,
    eta_seconds double precision,
    convergence text,
    warnings text NOT NULL,
    error text,
    results text NOT NULL,
    earlier_events bigint NOT NULL,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    CONSTRAINT job_state_check CHECK ((state = ANY (ARRAY['QUEUED'::text, 'RUNNING'::text, 'SUCCEEDED'::text, 'FAILED'::text, 'CANCELLED'::text])))
)
WITH (fillfactor='90');
CREATE TABLE public.job_iteration (
    job_id uuid NOT NULL,
    event_id bigint NOT NULL,
    record text NOT NULL
);
ALTER TABLE public.job ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.job_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.reconstruction_tasks (
    task_name text NOT NULL,
    task_instance text NOT NULL,
    task_data bytea,
    execution_time timestamp with time zone NOT NULL,
    picked boolean NOT NULL,
    picked_by text,
    last_success timestamp with time zone,
    last_failure timestamp with time zone,
    consecutive_failures integer,
    last_heartbeat timestamp with time zone,
    version bigint NOT NULL,
    priority smallint
);
CREATE TABLE public.scheduled_tasks (
    task_name text NOT NULL,
    task_instance text NOT NULL,
    task_data bytea,
    execution_time timestamp with time zone NOT NULL,
    picked boolean NOT NULL,
    picked_by text,
    last_success timestamp with time zone,
    last_failure timestamp with time zone,
    consecutive_failures integer,
    last_heartbeat timestamp with time zone,
    version bigint NOT NULL,
    priority smallint
);
CREATE TABLE public.upload (
    id uuid NOT NULL,
    client text NOT NULL,
    length bigint NOT NULL,
    received bigint DEFAULT 0 NOT NULL,
    metadata text NOT NULL,
    writer uuid,
    expires_at timestamp with time zone NOT NULL,
    CONSTRAINT upload_check CHECK ((received <= length))
);
CREATE TABLE public.upload_piece (
    upload_id uuid NOT NULL,
    start bigint NOT NULL,
    storage_key text NOT NULL,
    sha256 text NOT NULL
);
INSERT INTO public.api_key VALUES ('554d8ae5-69f1-48f9-af37-f2c45e63e4f2', 'lab', '8f8c97686055c3be51450b78c35acf6f1d313ab2a2b6cbd4ad74016499344935', '2026-12-21 18:24:37.844833+00', '2026-12-21 18:24:38.003016+00');
INSERT INTO public.api_key VALUES ('06589037-c73e-4241-9ebb-53f17be54893', 'lab', '3756d15878ca77840fb8f681843d768a3e0f325049dc35aa0f9ae1c34a2b4601', '2026-12-21 18:24:38.045788+00', NULL);
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-21 18:24:37.849136+00', 'admin', 'key.create', '554d8ae5-69f1-48f9-af37-f2c45e63e4f2', '127.0.0.1');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (2, '2026-12-21 18:24:38.004924+00', 'admin', 'key.revoke', '554d8ae5-69f1-48f9-af37-f2c45e63e4f2', '127.0.0.1');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (3, '2026-12-21 18:24:38.051935+00', 'admin', 'key.create', '06589037-c73e-4241-9ebb-53f17be54893', '127.0.0.1');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (4, '2026-12-21 18:24:38.70917+00', 'lab', 'job.submit', '49e1a204-acff-4924-946f-be235769f71b', '127.0.0.1');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (5, '2026-12-21 18:24:39.228059+00', 'lab', 'job.submit', 'ee80e57c-c4d0-4372-a672-0cfa2458b160', '127.0.0.1');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (6, '2026-12-21 18:24:53.314325+00', 'lab', 'job.submit', 'da602920-fc33-476d-a0e8-206c1571c8ee', '127.0.0.1');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (7, '2026-12-21 18:24:53.376971+00', 'lab', 'job.cancel', 'da602920-fc33-476d-a0e8-206c1571c8ee', '127.0.0.1');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (8, '2026-12-21 18:24:53.565346+00', 'lab', 'job.submit', '931556d9-3688-41c5-a31c-0b78470fb597', '127.0.0.1');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (9, '2026-12-21 18:24:53.615337+00', 'lab', 'upload.create', '7cecfb53-6008-45b9-a519-1ebcad16b9bb', '127.0.0.1');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (10, '2026-12-21 18:24:53.753548+00', 'lab', 'upload.create', '4334a613-96d0-4b1b-9c40-908cf74ac8c1', '127.0.0.1');
INSERT INTO public.delivery VALUES ('e39cf041-ac25-4b71-8611-2b20590b02ac', 'da602920-fc33-476d-a0e8-206c1571c8ee', 'WEBHOOK', 'ris', 'PENDING', 1, 2, '2026-12-21 18:24:53.392116+00', '2026-12-21 18:24:56.916891+00', NULL, 'The receiver answered HTTP 401. Check the configured credentials.');
INSERT INTO public.flyway_schema_history VALUES (1, '1', 'jobs and clients', 'SQL', 'V1__jobs_and_clients.sql', 559698232, 'postgres', '2026-12-21 18:24:32.143962', 31, true);
INSERT INTO public.flyway_schema_history VALUES (2, '2', 'uploads', 'SQL', 'V2__uploads.sql', 987798467, 'postgres', '2026-12-21 18:24:32.21366', 12, true);
INSERT INTO public.flyway_schema_history VALUES (3, '3', 'deliveries', 'SQL', 'V3__deliveries.sql', 972507093, 'postgres', '2026-12-21 18:24:32.238174', 5, true);
INSERT INTO public.job OVERRIDING SYSTEM VALUE VALUES ('49e1a204-acff-4924-946f-be235769f71b', 1, 'lab', 'FAILED', 0, '2026-12-21 18:24:38.686065+00', 1, 1, 44886691, 491128, NULL, NULL, '{"method":"amp-pe"}', '[{"role":"kspace","name":"scan.h5","key":"jobs/49e1a204-acff-4924-946f-be235769f71b/inputs/0","size":491128,"sha256":"93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d"}]', false, '{"patientName":"Phantom^Head","patientId":"RELAXMAP-PHANTOM","patientBirthDate":null,"patientSex":null,"patientPosition":"HFS","studyInstanceUid":null,"studyId":null,"studyDate":null,"studyTime":null,"studyDescription":"Simulated scan","accessionNumber":null,"referringPhysicianName":null,"frameOfReferenceUid":null}', 'opening', 0, 0, NULL, NULL, '["No B1 map was given, so T1 and proton density are uncorrected for the transmit field. A flip angle that is 10 % off moves T1 by about 20 %."]', '{"type":"urn:relaxmap:problem:inputs-missing","title":"Inputs missing","detail":"The job''s files are not in this worker''s storage. The operator should check that every process uses the same storage. Then submit the job again."}', '[]', 0, '2026-12-21 18:24:38.686065+00', '2026-12-21 18:24:50.77904+00', '2026-12-21 18:24:50.936785+00');
INSERT INTO public.job OVERRIDING SYSTEM VALUE VALUES ('da602920-fc33-476d-a0e8-206c1571c8ee', 3, 'lab', 'CANCELLED', 0, '2026-12-21 18:24:53.309846+00', 0, 0, 44886691, 491128, NULL, NULL, '{"webhooks":["ris"],"method":"amp-pe"}', '[{"role":"kspace","name":"scan.h5","key":"jobs/da602920-fc33-476d-a0e8-206c1571c8ee/inputs/0","size":491128,"sha256":"93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d"}]', false, '{"patientName":"Phantom^Head","patientId":"RELAXMAP-PHANTOM","patientBirthDate":null,"patientSex":null,"patientPosition":"HFS","studyInstanceUid":null,"studyId":null,"studyDate":null,"studyTime":null,"studyDescription":"Simulated scan","accessionNumber":null,"referringPhysicianName":null,"frameOfReferenceUid":null}', 'queued', 0, 0, NULL, NULL, '["No B1 map was given, so T1 and proton density are uncorrected for the transmit field. A flip angle that is 10 % off moves T1 by about 20 %."]', NULL, '[]', 0, '2026-12-21 18:24:53.309846+00', NULL, '2026-12-21 18:24:53.380867+00');
INSERT INTO public.job OVERRIDING SYSTEM VALUE VALUES ('931556d9-3688-41c5-a31c-0b78470fb597', 4, 'lab', 'QUEUED', 5, '2026-12-21 18:24:53.564095+00', 0, 0, 44868997, 491128, NULL, NULL, '{"method":"lsq"}', '[{"role":"kspace","name":"scan.h5","key":"jobs/931556d9-3688-41c5-a31c-0b78470fb597/inputs/0","size":491128,"sha256":"93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d"}]', false, '{"patientName":"Phantom^Head","patientId":"RELAXMAP-PHANTOM","patientBirthDate":null,"patientSex":null,"patientPosition":"HFS","studyInstanceUid":null,"studyId":null,"studyDate":null,"studyTime":null,"studyDescription":"Simulated scan","accessionNumber":null,"referringPhysicianName":null,"frameOfReferenceUid":null}', 'queued', 0, 0, NULL, NULL, '["No B1 map was given, so T1 and proton density are uncorrected for the transmit field. A flip angle that is 10 % off moves T1 by about 20 %."]', NULL, '[]', 0, '2026-12-21 18:24:53.564095+00', NULL, NULL);
INSERT INTO public.job OVERRIDING SYSTEM VALUE VALUES ('ee80e57c-c4d0-4372-a672-0cfa2458b160', 2, 'lab', 'SUCCEEDED', 0, '2026-12-21 18:24:39.202651+00', 1, 1, 44868997, 856892, 'a7937b64b8caa58f03721bb6bacf5c78cb235febe0e70b1b84cd99541461a08e', '212d8fdc193069ce9dba094b1bda1b851422ab42fcef3de773eb650ce658d8a7', '{"method":"lsq"}', '[{"role":"kspace","name":"scan.h5","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/inputs/0","size":491128,"sha256":"93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d"},{"role":"b1","name":"b1.nii.gz","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/inputs/1","size":715,"sha256":"66af287fd2690df8fbd8972df7f8d2bdcd29d3b8eb31ab944afaf5562ad7a988"}]', false, '{"patientName":"Phantom^Head","patientId":"RELAXMAP-PHANTOM","patientBirthDate":null,"patientSex":null,"patientPosition":"HFS","studyInstanceUid":null,"studyId":null,"studyDate":null,"studyTime":null,"studyDescription":"Simulated scan","accessionNumber":null,"referringPhysicianName":null,"frameOfReferenceUid":null}', 'done', 2, 1, 0, '{"converged":true,"relativeChange":1.264155474654834E-7,"iterations":2,"reason":"Iterated until a step lowered the squared residual by less than 8 %."}', '["The scalar kernels ran, which are several times slower than the vector ones: the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector, as bin/relaxmap does."]', NULL, '[{"name":"T1map.nii.gz","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/results-1/T1map.nii.gz","size":952,"sha256":"0573183ca1472d8786ce20bbe3331aa84fe74b9e9cac3296a3555e1dc6ed905a"},{"name":"R2starmap.nii.gz","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/results-1/R2starmap.nii.gz","size":902,"sha256":"9b31a636bc60531350a09659eb6e11c7e1d53619fdb646c6ba1fba0616fdfdb2"},{"name":"T2starmap.nii.gz","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/results-1/T2starmap.nii.gz","size":916,"sha256":"30d9f372a3408bf4dedc29c32cd6bfd1f7f3af1dcd4aab403e54f1510fb0518f"},{"name":"PDmap.nii.gz","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/results-1/PDmap.nii.gz","size":972,"sha256":"d5a5d7cebfe37f18eb36cd2a2ced1eda933b2909da879c2dca4b436390e4afbc"},{"name":"mask.nii.gz","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/results-1/mask.nii.gz","size":211,"sha256":"2f0fc8c47297dc01d567d03c73b32b3c75c0a987ca78577b555bf9f9d207ece1"},{"name":"TB1map.nii.gz","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/results-1/TB1map.nii.gz","size":642,"sha256":"2aa1830515316d6528ea0f0785674853cbc3b7d84068807385c1d33b589b790d"},{"name":"preview.png","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/results-1/preview.png","size":356535,"sha256":"f98e26c2952d364c467dadd236211b4336ea9a74b5e8946904298d21ce6ec708"},{"name":"report.json","key":"jobs/ee80e57c-c4d0-4372-a672-0cfa2458b160/results-1/report.json","size":3919,"sha256":"d540e4cb0370e1ab3334dc80358bb3e917fbc3e2ab761c10112ef1622a288b0a"}]', 0, '2026-12-21 18:24:39.202651+00', '2026-12-21 18:24:50.868263+00', '2026-12-21 18:24:52.286461+00');
INSERT INTO public.job_iteration VALUES ('ee80e57c-c4d0-4372-a672-0cfa2458b160', 1, '{"number":1,"stage":"least squares","relativeChange":1.0000000161804126,"residual":0.03959788485210253,"noiseVariance":0.5679187115669038,"lambda":[]}');
INSERT INTO public.job_iteration VALUES ('ee80e57c-c4d0-4372-a672-0cfa2458b160', 2, '{"number":2,"stage":"least squares","relativeChange":1.264155474654834E-7,"residual":0.039597884851901057,"noiseVariance":0.5679187115611246,"lambda":[]}');
INSERT INTO public.reconstruction_tasks VALUES ('reconstruct', '931556d9-3688-41c5-a31c-0b78470fb597', NULL, '2026-12-21 18:24:53.564095+00', false, NULL, NULL, NULL, NULL, NULL, 1, 5);
INSERT INTO public.scheduled_tasks VALUES ('sweep-jobs', 'recurring', NULL, '2026-12-21 19:24:36.543696+00', false, NULL, '2026-12-21 18:24:36.543696+00', NULL, 0, NULL, 3, NULL);
INSERT INTO public.scheduled_tasks VALUES ('sweep-uploads', 'recurring', NULL, '2026-12-21 19:24:36.574219+00', false, NULL, '2026-12-21 18:24:36.574219+00', NULL, 0, NULL, 3, NULL);
INSERT INTO public.scheduled_tasks VALUES ('delivery', 'e39cf041-ac25-4b71-8611-2b20590b02ac/2', NULL, '2026-12-21 18:24:56.916891+00', false, NULL, NULL, NULL, NULL, NULL, 1, NULL);
INSERT INTO public.upload VALUES ('7cecfb53-6008-45b9-a519-1ebcad16b9bb', 'lab', 491128, 491128, '', NULL, '2126-11-27 18:24:53.692231+00');
INSERT INTO public.upload VALUES ('4334a613-96d0-4b1b-9c40-908cf74ac8c1', 'lab', 491128, 1000, '', NULL, '2126-11-27 18:24:53.855774+00');
INSERT INTO public.upload_piece VALUES ('7cecfb53-6008-45b9-a519-1ebcad16b9bb', 0, 'uploads/7cecfb53-6008-45b9-a519-1ebcad16b9bb/0-19c4e634-6df2-4b1e-b2b9-f90b8dd9c7b7', '93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d');
INSERT INTO public.upload_piece VALUES ('4334a613-96d0-4b1b-9c40-908cf74ac8c1', 0, 'uploads/4334a613-96d0-4b1b-9c40-908cf74ac8c1/0-6cc0967e-55ac-400e-a4ce-e38ccbe52fff', '5bc6e3d9103d68ce11f3b6da7500414ca2b04b6eb1550e01b3d783946f4ecd97');
SELECT pg_catalog.setval('public.audit_event_id_seq', 10, true);
SELECT pg_catalog.setval('public.job_seq_seq', 4, true);
ALTER TABLE ONLY public.api_key
    ADD CONSTRAINT api_key_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.api_key
    ADD CONSTRAINT api_key_sha256_key UNIQUE (sha256);
ALTER TABLE ONLY public.audit_event
    ADD CONSTRAINT audit_event_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.delivery
    ADD CONSTRAINT delivery_job_id_kind_name_key UNIQUE (job_id, kind, name);
ALTER TABLE ONLY public.delivery
    ADD CONSTRAINT delivery_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);
ALTER TABLE ONLY public.job_iteration
    ADD CONSTRAINT job_iteration_pkey PRIMARY KEY (job_id, event_id);
ALTER TABLE ONLY public.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.reconstruction_tasks
    ADD CONSTRAINT reconstruction_tasks_pkey PRIMARY KEY (task_name, task_instance);
ALTER TABLE ONLY public.scheduled_tasks
    ADD CONSTRAINT scheduled_tasks_pkey PRIMARY KEY (task_name, task_instance);
ALTER TABLE ONLY public.upload_piece
    ADD CONSTRAINT upload_piece_pkey PRIMARY KEY (upload_id, start);
ALTER TABLE ONLY public.upload_piece
    ADD CONSTRAINT upload_piece_storage_key_key UNIQUE (storage_key);
ALTER TABLE ONLY public.upload
    ADD CONSTRAINT upload_pkey PRIMARY KEY (id);
CREATE INDEX audit_event_by_client ON public.audit_event USING btree (client, id);
CREATE INDEX audit_event_by_subject ON public.audit_event USING btree ("left"(subject, 36));
CREATE INDEX flyway_schema_history_s_idx ON public.flyway_schema_history USING btree (success);
CREATE INDEX job_by_client ON public.job USING btree (client, seq) INCLUDE (stored_bytes);
CREATE INDEX job_by_client_and_state ON public.job USING btree (client, state, seq);
CREATE INDEX job_by_end ON public.job USING btree (finished_at);
CREATE UNIQUE INDEX job_by_idempotency_key ON public.job USING btree (client, idempotency_key) WHERE (idempotency_key IS NOT NULL);
CREATE INDEX job_queue ON public.job USING btree (priority DESC, due_at) INCLUDE (id, memory_bytes) WHERE (state = 'QUEUED'::text);
CREATE INDEX job_running ON public.job USING btree (id) WHERE (state = 'RUNNING'::text);
CREATE INDEX job_with_inputs_by_end ON public.job USING btree (finished_at) WHERE (NOT inputs_erased);
CREATE INDEX reconstruction_tasks_execution_time_idx ON public.reconstruction_tasks USING btree (execution_time);
CREATE INDEX reconstruction_tasks_priority_execution_time_idx ON public.reconstruction_tasks USING btree (priority DESC, execution_time);
CREATE INDEX scheduled_tasks_execution_time_idx ON public.scheduled_tasks USING btree (execution_time);
CREATE INDEX scheduled_tasks_priority_execution_time_idx ON public.scheduled_tasks USING btree (priority DESC, execution_time);
CREATE INDEX upload_by_client ON public.upload USING btree (client) INCLUDE (length, expires_at);
CREATE INDEX upload_by_expiry ON public.upload USING btree (expires_at);
ALTER TABLE ONLY public.delivery
    ADD CONSTRAINT delivery_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.job(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.job_iteration
    ADD CONSTRAINT job_iteration_job_id_fkey FOREIGN KEY (job_id) REFERENCES public.job(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.upload_piece
    ADD CONSTRAINT upload_piece_upload_id_fkey FOREIGN KEY (upload_id) REFERENCES public.upload(id) ON DELETE CASCADE;
