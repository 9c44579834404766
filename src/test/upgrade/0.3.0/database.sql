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
    address text,
    key_id text
);
ALTER TABLE public.audit_event ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.audit_event_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.client_turn (
    client text NOT NULL,
    taken_at timestamp with time zone NOT NULL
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
    failed_step text,
    CONSTRAINT delivery_kind_check CHECK ((kind = ANY (ARRAY['DESTINATION'::text, 'WEBHOOK'::text]))),
    CONSTRAINT delivery_state_check CHECK ((state = ANY (ARRAY['PENDING'::text, 'DELIVERED'::text, 'FAILED'::text, 'SKIPPED'::text])))
);
ALTER TABLE ONLY public.delivery ALTER COLUMN error SET STATISTICS 0;
CREATE TABLE public.erasure (
    target text NOT NULL COLLATE pg_catalog."C",
    client text,
    kind text,
    subject uuid,
    requested_at timestamp with time zone DEFAULT now() NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    refused boolean,
    CONSTRAINT erasure_kind_check CHECK ((kind = ANY (ARRAY['JOB'::text, 'INPUTS'::text, 'UPLOAD'::text])))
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
CREATE TABLE public.installation (
    single boolean DEFAULT true NOT NULL,
    id uuid NOT NULL,
    store text,
    unknown_files bigint DEFAULT 0 NOT NULL,
    CONSTRAINT installation_single_check CHECK (single)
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
    label text,
    quality text,
    verdict text,
    identity_apart boolean DEFAULT false NOT NULL,
    sent_by_hand boolean DEFAULT false NOT NULL,
    search_level smallint DEFAULT 0 NOT NULL,
    precedence integer DEFAULT 0 NOT NULL,
    CONSTRAINT job_state_check CHECK ((state = ANY (ARRAY['QUEUED'::text, 'RUNNING'::text, 'SUCCEEDED'::text, 'FAILED'::text, 'CANCELLED'::text]))),
    CONSTRAINT job_verdict_check CHECK ((verdict = ANY (ARRAY['GOOD'::text, 'DOUBTFUL'::text, 'UNUSABLE'::text])))
)
WITH (fillfactor='90');
ALTER TABLE ONLY public.job ALTER COLUMN idempotency_key SET STATISTICS 0;
ALTER TABLE ONLY public.job ALTER COLUMN options SET STATISTICS 0;
ALTER TABLE ONLY public.job ALTER COLUMN inputs SET STATISTICS 0;
ALTER TABLE ONLY public.job ALTER COLUMN identity SET STATISTICS 0;
ALTER TABLE ONLY public.job ALTER COLUMN warnings SET STATISTICS 0;
ALTER TABLE ONLY public.job ALTER COLUMN error SET STATISTICS 0;
ALTER TABLE ONLY public.job ALTER COLUMN label SET STATISTICS 0;
ALTER TABLE ONLY public.job ALTER COLUMN quality SET STATISTICS 0;
COMMENT ON COLUMN public.job.search_level IS 'What job_term holds of the job: 0 nothing, 1 or 2 terms of the first format, 3 its label, 4 all';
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
CREATE TABLE public.job_term (
    job_seq bigint NOT NULL,
    client text NOT NULL,
    term text NOT NULL COLLATE pg_catalog."C"
);
ALTER TABLE ONLY public.job_term ALTER COLUMN term SET STATISTICS 0;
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
CREATE TABLE public.unclaimed_file (
    key text NOT NULL COLLATE pg_catalog."C",
    noted_at timestamp with time zone DEFAULT now() NOT NULL,
    noted_in xid8 DEFAULT pg_current_xact_id() NOT NULL
);
CREATE TABLE public.upload (
    id uuid NOT NULL,
    client text NOT NULL,
    length bigint NOT NULL,
    received bigint DEFAULT 0 NOT NULL,
    metadata text NOT NULL,
    writer uuid,
    expires_at timestamp with time zone NOT NULL,
    seq bigint NOT NULL,
    CONSTRAINT upload_check CHECK ((received <= length))
);
ALTER TABLE ONLY public.upload ALTER COLUMN metadata SET STATISTICS 0;
CREATE TABLE public.upload_piece (
    upload_id uuid NOT NULL,
    start bigint NOT NULL,
    storage_key text NOT NULL,
    sha256 text NOT NULL
);
ALTER TABLE public.upload ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.upload_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
INSERT INTO public.api_key VALUES ('f1f5fae6-2781-4c5d-a40d-a1d276eec28e', 'lab', '3a012da943359bfea80d582910b64a25836ce80ad92e82c061e7793fdb04155b', '2026-12-31 17:10:12.847615+00', '2026-12-31 17:10:13.13872+00');
INSERT INTO public.api_key VALUES ('2f9b9285-2588-4cb9-bee9-4ab12dc66105', 'lab', '149129d5678ca138f8edcbed55681744f85b643bca5695c5f5234daeec760ab8', '2026-12-31 17:10:13.241261+00', NULL);
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-31 17:10:12.865643+00', 'admin', 'key.create', 'f1f5fae6-2781-4c5d-a40d-a1d276eec28e', '127.0.0.1', 'admin');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (2, '2026-12-31 17:10:13.149039+00', 'admin', 'key.revoke', 'f1f5fae6-2781-4c5d-a40d-a1d276eec28e', '127.0.0.1', 'admin');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (3, '2026-12-31 17:10:13.24698+00', 'admin', 'key.create', '2f9b9285-2588-4cb9-bee9-4ab12dc66105', '127.0.0.1', 'admin');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (4, '2026-12-31 17:10:14.619429+00', 'lab', 'job.submit', '5abcd6c9-0aca-4c8f-9e1c-9e33a0335aec', '127.0.0.1', '2f9b9285-2588-4cb9-bee9-4ab12dc66105');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (5, '2026-12-31 17:10:15.537015+00', 'lab', 'job.submit', 'dc5a9287-8eec-4ce9-9b68-52d4e8d46066', '127.0.0.1', '2f9b9285-2588-4cb9-bee9-4ab12dc66105');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (6, '2026-12-31 17:10:15.94816+00', 'lab', 'job.submit', '72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', '127.0.0.1', '2f9b9285-2588-4cb9-bee9-4ab12dc66105');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (7, '2026-12-31 17:10:57.70098+00', 'lab', 'job.submit', 'd7d358d0-5f77-45b4-9483-125a48a1ac47', '127.0.0.1', '2f9b9285-2588-4cb9-bee9-4ab12dc66105');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (8, '2026-12-31 17:10:57.803695+00', 'lab', 'job.cancel', 'd7d358d0-5f77-45b4-9483-125a48a1ac47', '127.0.0.1', '2f9b9285-2588-4cb9-bee9-4ab12dc66105');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (9, '2026-12-31 17:10:58.343701+00', 'lab', 'job.submit', '3a921eeb-40d1-4386-a03f-5fcc9fe5c881', '127.0.0.1', '2f9b9285-2588-4cb9-bee9-4ab12dc66105');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (10, '2026-12-31 17:10:58.526366+00', 'lab', 'upload.create', '6ecc4ad7-385e-4fee-9dea-ae7ae67978b4', '127.0.0.1', '2f9b9285-2588-4cb9-bee9-4ab12dc66105');
INSERT INTO public.audit_event OVERRIDING SYSTEM VALUE VALUES (11, '2026-12-31 17:10:58.951884+00', 'lab', 'upload.create', '7578be95-43f3-42f8-b721-de89684d8653', '127.0.0.1', '2f9b9285-2588-4cb9-bee9-4ab12dc66105');
INSERT INTO public.client_turn VALUES ('lab', '2026-12-31 17:10:47.980107+00');
INSERT INTO public.delivery VALUES ('33f3965e-cdf4-433f-8830-35050a87805a', 'd7d358d0-5f77-45b4-9483-125a48a1ac47', 'WEBHOOK', 'ris', 'PENDING', 1, 2, '2026-12-31 17:10:57.842151+00', '2026-12-31 17:11:02.315385+00', NULL, 'The status step failed. The receiver answered HTTP 401. Check the configured credentials.', 'STATUS');
INSERT INTO public.flyway_schema_history VALUES (1, '1', 'jobs and clients', 'SQL', 'V1__jobs_and_clients.sql', 559698232, 'postgres', '2026-12-31 17:09:57.279229', 105, true);
INSERT INTO public.flyway_schema_history VALUES (2, '2', 'uploads', 'SQL', 'V2__uploads.sql', 987798467, 'postgres', '2026-12-31 17:09:57.534389', 55, true);
INSERT INTO public.flyway_schema_history VALUES (3, '3', 'deliveries', 'SQL', 'V3__deliveries.sql', 972507093, 'postgres', '2026-12-31 17:09:57.622181', 20, true);
INSERT INTO public.flyway_schema_history VALUES (4, '4', 'search verdicts and sending', 'SQL', 'V4__search_verdicts_and_sending.sql', 1794504262, 'postgres', '2026-12-31 17:09:57.651065', 90, true);
INSERT INTO public.flyway_schema_history VALUES (5, '5', 'search from indexes', 'SQL', 'V5__search_from_indexes.sql', 196577451, 'postgres', '2026-12-31 17:09:57.778439', 21, true);
INSERT INTO public.flyway_schema_history VALUES (6, '6', 'files are erased by record', 'SQL', 'V6__files_are_erased_by_record.sql', -36022069, 'postgres', '2026-12-31 17:09:57.815696', 36, true);
INSERT INTO public.flyway_schema_history VALUES (7, '7', 'turns and review', 'SQL', 'V7__turns_and_review.sql', -860605351, 'postgres', '2026-12-31 17:09:57.880151', 36, true);
INSERT INTO public.flyway_schema_history VALUES (8, '8', 'looser search', 'SQL', 'V8__looser_search.sql', 1872120871, 'postgres', '2026-12-31 17:09:57.943837', 10, true);
INSERT INTO public.installation VALUES (true, 'b0d9bcfd-bc15-4b3f-b368-9d7e79ec7816', '/tmp/tmp.8eZ7HmmN6o/data/files', 0);
INSERT INTO public.job OVERRIDING SYSTEM VALUE VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 3, 'lab', 'SUCCEEDED', 0, '2026-12-31 17:10:15.957543+00', 1, 1, 48824678, 988189, NULL, NULL, '{"method":"amp-pe"}', '[{"role":"kspace","name":"scan.h5","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/inputs/0","size":491128,"sha256":"93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d"},{"role":"b1","name":"b1.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/inputs/1","size":715,"sha256":"66af287fd2690df8fbd8972df7f8d2bdcd29d3b8eb31ab944afaf5562ad7a988"}]', false, '{"patientName":"Phantom^Head","patientId":"RELAXMAP-PHANTOM","patientBirthDate":null,"patientSex":null,"patientPosition":"HFS","studyInstanceUid":null,"studyId":null,"studyDate":null,"studyTime":null,"studyDescription":"Simulated scan","accessionNumber":null,"referringPhysicianName":null,"frameOfReferenceUid":null}', 'done', 10, 1, 0, '{"converged":true,"relativeChange":0.0022570241083093457,"iterations":10,"reason":"Iterated until an iteration changed the running mean of the images by less than 0.24 %."}', '["The scan is 4 times as noisy as its noise records, so its own level was used. Check that the records belong to it.","The scalar kernels ran, which are several times slower than the vector ones: the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector, as bin/relaxmap does."]', NULL, '[{"name":"T1map.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/T1map.nii.gz","size":941,"sha256":"0be7fdc236e3b966fdfcca8f5c394c7d4f651a6c12c279ada68d8236ad1b8856"},{"name":"R2starmap.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/R2starmap.nii.gz","size":895,"sha256":"9d11e6e8dea48c8650a9385b7031f1b23823f549c0cef407bd27d509c2a6636a"},{"name":"T2starmap.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/T2starmap.nii.gz","size":909,"sha256":"92c5b5162478a4a333552230d16626dbfd21b4b0c5199c32c0bd04d9df178b8c"},{"name":"PDmap.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/PDmap.nii.gz","size":956,"sha256":"5a8eccf9bcea9e599a9b36c829dcb54f380ee59c61a442df262f3c2154845f65"},{"name":"R1map.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/R1map.nii.gz","size":940,"sha256":"fae8c062073f6a402ad84f530810fd0ad1d47b552a4ff4d83f6989689b6da679"},{"name":"T1map_sd.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/T1map_sd.nii.gz","size":539,"sha256":"5634b10712f21a3c42781ad032880ecd6b8d2ab67ce34468e99a83bf3abd56ac"},{"name":"R2starmap_sd.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/R2starmap_sd.nii.gz","size":529,"sha256":"b98ff752dece06586a62e17850030138d5584dc2d9578f338e0062ccd80a8eed"},{"name":"T2starmap_sd.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/T2starmap_sd.nii.gz","size":566,"sha256":"6e7d075e4212fddb1f91042d5290e9fcd60e8bf2e697828af382421116414d32"},{"name":"PDmap_sd.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/PDmap_sd.nii.gz","size":500,"sha256":"827f99aeffa4457386e33fda15e3c5c21f9ca82d627d70a8988ba694a4ff3ae2"},{"name":"R1map_sd.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/R1map_sd.nii.gz","size":589,"sha256":"9f9691b960bdce9e79a765a37e10f6b23042aa884f121769a1d5fef5813a80ac"},{"name":"mask.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/mask.nii.gz","size":212,"sha256":"1898135555a113850c86b7201004ba66010606031244952d29d72ad6b4093957"},{"name":"TB1map.nii.gz","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/TB1map.nii.gz","size":656,"sha256":"efed985e2d4c303e775bb4b2ed2029a5b5f6f36834ee1842334071f60a6f64b0"},{"name":"traces.png","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/traces.png","size":24963,"sha256":"91c4f3d325af89f82782bc7f5c14086066256cf59800340b72498902fddf4e7b"},{"name":"preview.png","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/preview.png","size":452539,"sha256":"c19b70b82c56adc4c2fc9d72a27c0c534ca7b6531185c74431781c8fe3b693a2"},{"name":"methods.txt","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/methods.txt","size":682,"sha256":"f9bf76645df04d1df640ff1441061201a687c8d054627cb276a254c9f291328a"},{"name":"report.json","key":"jobs/72be096e-c4b5-40ba-8d6e-f9b9d5b132b5/results-1/report.json","size":9930,"sha256":"666a00fccc122b5ed69ee8ed50b64ebd5b9b79ba64b38d13705cde5e890219fb"}]', 0, '2026-12-31 17:10:15.957543+00', '2026-12-31 17:10:47.979851+00', '2026-12-31 17:10:56.053593+00', NULL, '{"verdict":"good","findings":[{"kind":"noise-records","severity":"caution","detail":"The scan is 4 times as noisy as its noise records, so its own level was used. Check that the records belong to it.","corrected":false,"figures":{}},{"kind":"scalar-kernels","severity":"caution","detail":"The scalar kernels ran, which are several times slower than the vector ones: the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector, as bin/relaxmap does.","corrected":false,"figures":{}},{"kind":"motion-unchecked","severity":"note","detail":"The images show too little detail to tell whether the object moved between the flip angles. It was taken to lie still.","corrected":false,"figures":{}},{"kind":"no-brain","severity":"note","detail":"There is no PDpercent, RB1map, brainmask or table of tissues. They are made only for what is recognisably an adult brain, but the maps are only 16 mm thick, and 60 mm are needed.","corrected":false,"figures":{}}]}', 'GOOD', false, false, 4, 0);
INSERT INTO public.job OVERRIDING SYSTEM VALUE VALUES ('5abcd6c9-0aca-4c8f-9e1c-9e33a0335aec', 1, 'lab', 'FAILED', 0, '2026-12-31 17:10:14.643848+00', 1, 1, 48824678, 491128, NULL, NULL, '{"patient":{"id":"P1","name":"Müller^Jörg","replacesHeader":true},"method":"amp-pe"}', '[{"role":"kspace","name":"scan.h5","key":"jobs/5abcd6c9-0aca-4c8f-9e1c-9e33a0335aec/inputs/0","size":491128,"sha256":"93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d"}]', false, '{"patientName":"Phantom^Head","patientId":"RELAXMAP-PHANTOM","patientBirthDate":null,"patientSex":null,"patientPosition":"HFS","studyInstanceUid":null,"studyId":null,"studyDate":null,"studyTime":null,"studyDescription":"Simulated scan","accessionNumber":null,"referringPhysicianName":null,"frameOfReferenceUid":null}', 'opening', 0, 0, NULL, NULL, '["No B1 map was given, and a flip angle that is 10 % off moves T1 by about 20 %. The field''s shape is estimated if the maps show a brain, but its scale cannot be; otherwise T1 and proton density stay uncorrected. Give a B1 map."]', '{"type":"urn:relaxmap:problem:inputs-missing","title":"Inputs missing","detail":"The job''s files are no longer in the storage. Submit them again."}', '[]', 0, '2026-12-31 17:10:14.643848+00', '2026-12-31 17:10:47.140267+00', '2026-12-31 17:10:47.709889+00', 'Visit 1', NULL, NULL, false, false, 4, 0);
INSERT INTO public.job OVERRIDING SYSTEM VALUE VALUES ('d7d358d0-5f77-45b4-9483-125a48a1ac47', 4, 'lab', 'CANCELLED', 0, '2026-12-31 17:10:57.714173+00', 0, 0, 48824678, 491128, NULL, NULL, '{"webhooks":["ris"],"method":"amp-pe"}', '[{"role":"kspace","name":"scan.h5","key":"jobs/d7d358d0-5f77-45b4-9483-125a48a1ac47/inputs/0","size":491128,"sha256":"93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d"}]', false, '{"patientName":"Phantom^Head","patientId":"RELAXMAP-PHANTOM","patientBirthDate":null,"patientSex":null,"patientPosition":"HFS","studyInstanceUid":null,"studyId":null,"studyDate":null,"studyTime":null,"studyDescription":"Simulated scan","accessionNumber":null,"referringPhysicianName":null,"frameOfReferenceUid":null}', 'queued', 0, 0, NULL, NULL, '["No B1 map was given, and a flip angle that is 10 % off moves T1 by about 20 %. The field''s shape is estimated if the maps show a brain, but its scale cannot be; otherwise T1 and proton density stay uncorrected. Give a B1 map."]', NULL, '[]', 0, '2026-12-31 17:10:57.714173+00', NULL, '2026-12-31 17:10:57.825249+00', NULL, NULL, NULL, false, false, 4, 0);
INSERT INTO public.job OVERRIDING SYSTEM VALUE VALUES ('dc5a9287-8eec-4ce9-9b68-52d4e8d46066', 2, 'lab', 'SUCCEEDED', 0, '2026-12-31 17:10:15.549651+00', 1, 1, 48824678, 989490, 'a7937b64b8caa58f03721bb6bacf5c78cb235febe0e70b1b84cd99541461a08e', '212d8fdc193069ce9dba094b1bda1b851422ab42fcef3de773eb650ce658d8a7', '{"method":"lsq"}', '[{"role":"kspace","name":"scan.h5","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/inputs/0","size":491128,"sha256":"93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d"},{"role":"b1","name":"b1.nii.gz","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/inputs/1","size":715,"sha256":"66af287fd2690df8fbd8972df7f8d2bdcd29d3b8eb31ab944afaf5562ad7a988"}]', false, '{"patientName":"Phantom^Head","patientId":"RELAXMAP-PHANTOM","patientBirthDate":null,"patientSex":null,"patientPosition":"HFS","studyInstanceUid":null,"studyId":null,"studyDate":null,"studyTime":null,"studyDescription":"Simulated scan","accessionNumber":null,"referringPhysicianName":null,"frameOfReferenceUid":null}', 'done', 2, 1, 0, '{"converged":true,"relativeChange":0.0,"iterations":2,"reason":"Iterated until a step lowered the squared residual by less than 8 %."}', '["The scan is 4 times as noisy as its noise records, so its own level was used. Check that the records belong to it.","The scalar kernels ran, which are several times slower than the vector ones: the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector, as bin/relaxmap does."]', NULL, '[{"name":"T1map.nii.gz","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/T1map.nii.gz","size":949,"sha256":"30106725b1c7d5898f333e62ec30deb7a5ad4e6622215a8dacd2b8bacee5324a"},{"name":"R2starmap.nii.gz","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/R2starmap.nii.gz","size":879,"sha256":"9ccf837ab0ffad7aecc202ead497463563d431d4436459bb35fe2f5766f3a2a6"},{"name":"T2starmap.nii.gz","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/T2starmap.nii.gz","size":904,"sha256":"1ebaf2b8370e5add2948e67de550e476584f249913e7111d11ec354f1a2db882"},{"name":"PDmap.nii.gz","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/PDmap.nii.gz","size":955,"sha256":"757b7e442b99595c7d6b2e3c335ed50427cdb7042b48f85050369d65d57e313c"},{"name":"R1map.nii.gz","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/R1map.nii.gz","size":945,"sha256":"ba09077df59bdfcdd73bcc4eff83ec6ea56d672a3e84510798a873eee55838bb"},{"name":"mask.nii.gz","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/mask.nii.gz","size":217,"sha256":"958064a0bd95dfb1a64a5b81ed645b695fc8f479fa0d2faf8b574f353295deb8"},{"name":"TB1map.nii.gz","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/TB1map.nii.gz","size":646,"sha256":"1829f7019df01b8d6ed80c1bf5d8003dc497cf685c5cb8237c19332a33729e4a"},{"name":"traces.png","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/traces.png","size":24963,"sha256":"91c4f3d325af89f82782bc7f5c14086066256cf59800340b72498902fddf4e7b"},{"name":"preview.png","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/preview.png","size":458794,"sha256":"4116bd39125662aee3063834b535994a44a2683effdadfe807a57197d1073f1f"},{"name":"methods.txt","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/methods.txt","size":604,"sha256":"4272d621d36beab36a9c8a38b24f59d1e823761a06957169e5b5b87c4183b0db"},{"name":"report.json","key":"jobs/dc5a9287-8eec-4ce9-9b68-52d4e8d46066/results-1/report.json","size":7791,"sha256":"636841848e3e52959633bfe68047cab87a9aa5460b2e5458d858fccdd69083e5"}]', 0, '2026-12-31 17:10:15.549651+00', '2026-12-31 17:10:47.291737+00', '2026-12-31 17:10:55.884702+00', NULL, '{"verdict":"good","findings":[{"kind":"noise-records","severity":"caution","detail":"The scan is 4 times as noisy as its noise records, so its own level was used. Check that the records belong to it.","corrected":false,"figures":{}},{"kind":"scalar-kernels","severity":"caution","detail":"The scalar kernels ran, which are several times slower than the vector ones: the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector, as bin/relaxmap does.","corrected":false,"figures":{}},{"kind":"motion-unchecked","severity":"note","detail":"The images show too little detail to tell whether the object moved between the flip angles. It was taken to lie still.","corrected":false,"figures":{}},{"kind":"no-brain","severity":"note","detail":"There is no PDpercent, RB1map, brainmask or table of tissues. They are made only for what is recognisably an adult brain, but the maps are only 16 mm thick, and 60 mm are needed.","corrected":false,"figures":{}}]}', 'GOOD', false, false, 4, 0);
INSERT INTO public.job OVERRIDING SYSTEM VALUE VALUES ('3a921eeb-40d1-4386-a03f-5fcc9fe5c881', 5, 'lab', 'QUEUED', 5, '2026-12-31 17:10:58.350844+00', 0, 0, 48824678, 491128, NULL, NULL, '{"method":"lsq"}', '[{"role":"kspace","name":"scan.h5","key":"jobs/3a921eeb-40d1-4386-a03f-5fcc9fe5c881/inputs/0","size":491128,"sha256":"93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d"}]', false, '{"patientName":"Phantom^Head","patientId":"RELAXMAP-PHANTOM","patientBirthDate":null,"patientSex":null,"patientPosition":"HFS","studyInstanceUid":null,"studyId":null,"studyDate":null,"studyTime":null,"studyDescription":"Simulated scan","accessionNumber":null,"referringPhysicianName":null,"frameOfReferenceUid":null}', 'queued', 0, 0, NULL, NULL, '["No B1 map was given, and a flip angle that is 10 % off moves T1 by about 20 %. The field''s shape is estimated if the maps show a brain, but its scale cannot be; otherwise T1 and proton density stay uncorrected. Give a B1 map."]', NULL, '[]', 0, '2026-12-31 17:10:58.350844+00', NULL, NULL, NULL, NULL, NULL, false, false, 4, 0);
INSERT INTO public.job_iteration VALUES ('dc5a9287-8eec-4ce9-9b68-52d4e8d46066', 1, '{"number":1,"stage":"least squares","relativeChange":621.244654175818,"residual":0.04008846367167898,"noiseVariance":0.5820777878486183,"lambda":[]}');
INSERT INTO public.job_iteration VALUES ('dc5a9287-8eec-4ce9-9b68-52d4e8d46066', 2, '{"number":2,"stage":"least squares","relativeChange":0.0,"residual":0.04008846367167898,"noiseVariance":0.5820777878486183,"lambda":[]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 1, '{"number":1,"stage":"image prior","relativeChange":1.0,"residual":0.04008846367907027,"noiseVariance":0.8078959178902101,"lambda":[0.0709960640344788,0.30222318822040156,0.9135639720748936,1.751794878771497]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 2, '{"number":2,"stage":"image prior","relativeChange":0.008732476157887317,"residual":0.042237025017867115,"noiseVariance":0.8035933899978163,"lambda":[0.08520075855641324,0.301528207142803,0.9454810541165559,1.8436334323114938]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 3, '{"number":3,"stage":"image prior","relativeChange":0.005612811709469242,"residual":0.04567329591914206,"noiseVariance":0.9466760502722081,"lambda":[0.07868807496121538,0.3127167718451659,0.92692700615062,1.8693126747665134]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 4, '{"number":4,"stage":"signal model","relativeChange":0.005315205345877626,"residual":0.04667641562426392,"noiseVariance":0.9995881120756562,"lambda":[0.08032282176451473,0.2939615296044588,0.9193321227500497,1.719950426518166]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 5, '{"number":5,"stage":"signal model","relativeChange":0.004575584465947951,"residual":0.046475133188565894,"noiseVariance":0.9826502708521628,"lambda":[0.08647738295484249,0.3186672237116874,0.9479412060157901,1.7884571875996385]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 6, '{"number":6,"stage":"signal model","relativeChange":0.003995766846729752,"residual":0.04618685703730623,"noiseVariance":0.9902408228637695,"lambda":[0.07790613859643575,0.29257079932614277,0.9199671870378524,1.691498174479649]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 7, '{"number":7,"stage":"signal model","relativeChange":0.0031096645829752248,"residual":0.04599898940249603,"noiseVariance":0.9650236962071728,"lambda":[0.06884127922894812,0.2900939990651857,0.8681618287158215,1.6901366098861506]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 8, '{"number":8,"stage":"signal model","relativeChange":0.0030892888668010575,"residual":0.046382123026204425,"noiseVariance":0.9860937360542888,"lambda":[0.074858648276352,0.30449555348928536,0.9215890727132702,1.742963601685442]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 9, '{"number":9,"stage":"signal model","relativeChange":0.002595666001335369,"residual":0.046038046263345546,"noiseVariance":0.9724333749814612,"lambda":[0.08889707350908625,0.3237537733890954,0.941509731065398,1.7226180385967123]}');
INSERT INTO public.job_iteration VALUES ('72be096e-c4b5-40ba-8d6e-f9b9d5b132b5', 10, '{"number":10,"stage":"signal model","relativeChange":0.0022570241083093457,"residual":0.04615804054904723,"noiseVariance":0.9805898217695119,"lambda":[0.06692259114408071,0.2856154813560064,0.8857713249870088,1.6547876631025613]}');
INSERT INTO public.job_term VALUES (1, 'lab', 'l1');
INSERT INTO public.job_term VALUES (1, 'lab', 'lVISIT');
INSERT INTO public.job_term VALUES (1, 'lab', 's2.25.220375959458226799316960440888608717763');
INSERT INTO public.job_term VALUES (1, 'lab', 'nJOERG');
INSERT INTO public.job_term VALUES (1, 'lab', 'nMUELLERJOERG');
INSERT INTO public.job_term VALUES (1, 'lab', 'nJORG');
INSERT INTO public.job_term VALUES (1, 'lab', 'nMULLERJORG');
INSERT INTO public.job_term VALUES (1, 'lab', 'iP1');
INSERT INTO public.job_term VALUES (2, 'lab', 's2.25.186983201913957996034484878487338512271');
INSERT INTO public.job_term VALUES (2, 'lab', 'nHEAD');
INSERT INTO public.job_term VALUES (2, 'lab', 'nPHANTOMHEAD');
INSERT INTO public.job_term VALUES (2, 'lab', 'iRELAXMAPPHANTOM');
INSERT INTO public.job_term VALUES (3, 'lab', 's2.25.44519319216212214812786311036611107976');
INSERT INTO public.job_term VALUES (3, 'lab', 'nHEAD');
INSERT INTO public.job_term VALUES (3, 'lab', 'nPHANTOMHEAD');
INSERT INTO public.job_term VALUES (3, 'lab', 'iRELAXMAPPHANTOM');
INSERT INTO public.job_term VALUES (4, 'lab', 's2.25.45610904007312676012103521568861717939');
INSERT INTO public.job_term VALUES (4, 'lab', 'nHEAD');
INSERT INTO public.job_term VALUES (4, 'lab', 'nPHANTOMHEAD');
INSERT INTO public.job_term VALUES (4, 'lab', 'iRELAXMAPPHANTOM');
INSERT INTO public.job_term VALUES (5, 'lab', 's2.25.302776817427440191273730281795546543088');
INSERT INTO public.job_term VALUES (5, 'lab', 'nHEAD');
INSERT INTO public.job_term VALUES (5, 'lab', 'nPHANTOMHEAD');
INSERT INTO public.job_term VALUES (5, 'lab', 'iRELAXMAPPHANTOM');
INSERT INTO public.reconstruction_tasks VALUES ('reconstruct', '3a921eeb-40d1-4386-a03f-5fcc9fe5c881', NULL, '2026-12-31 17:10:58.350844+00', false, NULL, NULL, NULL, NULL, NULL, 1, 32);
INSERT INTO public.scheduled_tasks VALUES ('sweep-jobs', 'recurring', NULL, '2026-12-31 18:10:11.146489+00', false, NULL, '2026-12-31 17:10:11.146489+00', NULL, 0, NULL, 3, NULL);
INSERT INTO public.scheduled_tasks VALUES ('sweep-uploads', 'recurring', NULL, '2026-12-31 18:10:11.172096+00', false, NULL, '2026-12-31 17:10:11.172096+00', NULL, 0, NULL, 3, NULL);
INSERT INTO public.scheduled_tasks VALUES ('count-unknown-files', 'recurring', NULL, '2026-12-31 18:10:11.591505+00', false, NULL, '2026-12-31 17:10:11.591505+00', NULL, 0, NULL, 5, NULL);
INSERT INTO public.scheduled_tasks VALUES ('erase-files', 'recurring', NULL, '2026-12-31 17:11:02.439833+00', false, NULL, '2026-12-31 17:10:57.439833+00', NULL, 0, NULL, 21, NULL);
INSERT INTO public.scheduled_tasks VALUES ('delivery', '33f3965e-cdf4-433f-8830-35050a87805a/2', NULL, '2026-12-31 17:11:02.315385+00', false, NULL, NULL, NULL, NULL, NULL, 1, NULL);
INSERT INTO public.upload OVERRIDING SYSTEM VALUE VALUES ('6ecc4ad7-385e-4fee-9dea-ae7ae67978b4', 'lab', 491128, 491128, '', NULL, '2126-12-07 17:10:58.81969+00', 1);
INSERT INTO public.upload OVERRIDING SYSTEM VALUE VALUES ('7578be95-43f3-42f8-b721-de89684d8653', 'lab', 491128, 1000, '', NULL, '2126-12-07 17:10:59.14692+00', 2);
INSERT INTO public.upload_piece VALUES ('6ecc4ad7-385e-4fee-9dea-ae7ae67978b4', 0, 'uploads/6ecc4ad7-385e-4fee-9dea-ae7ae67978b4/0-2e7b8031-cdd2-4777-b2e5-df9637b4bf51', '93263172f38001a8604c2c133327d02ec1332333e62b690b343ad223b5fc270d');
INSERT INTO public.upload_piece VALUES ('7578be95-43f3-42f8-b721-de89684d8653', 0, 'uploads/7578be95-43f3-42f8-b721-de89684d8653/0-7a9a295e-5183-4bea-98fb-e46c62325263', '5bc6e3d9103d68ce11f3b6da7500414ca2b04b6eb1550e01b3d783946f4ecd97');
SELECT pg_catalog.setval('public.audit_event_id_seq', 11, true);
SELECT pg_catalog.setval('public.job_seq_seq', 5, true);
SELECT pg_catalog.setval('public.upload_seq_seq', 2, true);
ALTER TABLE ONLY public.api_key
    ADD CONSTRAINT api_key_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.api_key
    ADD CONSTRAINT api_key_sha256_key UNIQUE (sha256);
ALTER TABLE ONLY public.audit_event
    ADD CONSTRAINT audit_event_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.client_turn
    ADD CONSTRAINT client_turn_pkey PRIMARY KEY (client);
ALTER TABLE ONLY public.delivery
    ADD CONSTRAINT delivery_job_id_kind_name_key UNIQUE (job_id, kind, name);
ALTER TABLE ONLY public.delivery
    ADD CONSTRAINT delivery_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.erasure
    ADD CONSTRAINT erasure_pkey PRIMARY KEY (target);
ALTER TABLE ONLY public.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);
ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (single);
ALTER TABLE ONLY public.job_iteration
    ADD CONSTRAINT job_iteration_pkey PRIMARY KEY (job_id, event_id);
ALTER TABLE ONLY public.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.job_term
    ADD CONSTRAINT job_term_pkey PRIMARY KEY (job_seq, term);
ALTER TABLE ONLY public.reconstruction_tasks
    ADD CONSTRAINT reconstruction_tasks_pkey PRIMARY KEY (task_name, task_instance);
ALTER TABLE ONLY public.scheduled_tasks
    ADD CONSTRAINT scheduled_tasks_pkey PRIMARY KEY (task_name, task_instance);
ALTER TABLE ONLY public.unclaimed_file
    ADD CONSTRAINT unclaimed_file_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.upload_piece
    ADD CONSTRAINT upload_piece_pkey PRIMARY KEY (upload_id, start);
ALTER TABLE ONLY public.upload_piece
    ADD CONSTRAINT upload_piece_storage_key_key UNIQUE (storage_key);
ALTER TABLE ONLY public.upload
    ADD CONSTRAINT upload_pkey PRIMARY KEY (id);
CREATE INDEX audit_event_by_client ON public.audit_event USING btree (client, id);
CREATE INDEX audit_event_by_subject ON public.audit_event USING btree ("left"(subject, 36));
CREATE INDEX delivery_skipped ON public.delivery USING btree (job_id) WHERE (state = 'SKIPPED'::text);
CREATE INDEX delivery_undelivered ON public.delivery USING btree (state) WHERE (state = ANY (ARRAY['PENDING'::text, 'FAILED'::text]));
CREATE INDEX erasure_by_due ON public.erasure USING btree (due_at);
CREATE INDEX flyway_schema_history_s_idx ON public.flyway_schema_history USING btree (success);
CREATE INDEX job_by_client ON public.job USING btree (client, seq) INCLUDE (stored_bytes);
CREATE INDEX job_by_client_and_state ON public.job USING btree (client, state, seq);
CREATE INDEX job_by_client_and_time ON public.job USING btree (client, created_at);
CREATE INDEX job_by_client_and_verdict ON public.job USING btree (client, verdict, seq) WHERE (verdict IS NOT NULL);
CREATE INDEX job_by_end ON public.job USING btree (finished_at);
CREATE UNIQUE INDEX job_by_idempotency_key ON public.job USING btree (client, idempotency_key) WHERE (idempotency_key IS NOT NULL);
CREATE INDEX job_by_search_level ON public.job USING btree (search_level, client, seq);
CREATE UNIQUE INDEX job_by_seq ON public.job USING btree (seq);
CREATE INDEX job_for_search ON public.job USING btree (client, seq, created_at, state, verdict);
CREATE INDEX job_queue ON public.job USING btree (priority DESC, due_at) INCLUDE (id, memory_bytes) WHERE (state = 'QUEUED'::text);
CREATE INDEX job_running ON public.job USING btree (id) WHERE (state = 'RUNNING'::text);
CREATE INDEX job_term_by_client ON public.job_term USING btree (client, term, job_seq);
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
ALTER TABLE ONLY public.job_term
    ADD CONSTRAINT job_term_job_seq_fkey FOREIGN KEY (job_seq) REFERENCES public.job(seq) ON DELETE CASCADE;
ALTER TABLE ONLY public.upload_piece
    ADD CONSTRAINT upload_piece_upload_id_fkey FOREIGN KEY (upload_id) REFERENCES public.upload(id) ON DELETE CASCADE;
