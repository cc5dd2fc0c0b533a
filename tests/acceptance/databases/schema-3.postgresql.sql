SELECT pg_catalog.set_config('search_path', '', false);
CREATE SCHEMA dbos;
CREATE FUNCTION dbos.enqueue_workflow(workflow_name text, queue_name text, positional_args json[] DEFAULT ARRAY[]::json[], named_args json DEFAULT '{}'::json, class_name text DEFAULT NULL::text, config_name text DEFAULT NULL::text, workflow_id text DEFAULT NULL::text, app_version text DEFAULT NULL::text, timeout_ms bigint DEFAULT NULL::bigint, deadline_epoch_ms bigint DEFAULT NULL::bigint, deduplication_id text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, queue_partition_key text DEFAULT NULL::text, authenticated_user text DEFAULT NULL::text, authenticated_roles text DEFAULT NULL::text, delay_until_epoch_ms bigint DEFAULT NULL::bigint, application_name text DEFAULT NULL::text, object_name text DEFAULT NULL::text, object_id text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_workflow_id TEXT;
    v_serialized_inputs TEXT;
    v_owner_xid TEXT;
    v_recovery_attempts INT4 := 0;
    v_priority INT4;
    v_status TEXT;
BEGIN
    -- Validate required parameters
    IF workflow_name IS NULL OR workflow_name = '' THEN
        RAISE EXCEPTION 'Workflow name cannot be null or empty';
    END IF;
    IF queue_name IS NULL OR queue_name = '' THEN
        RAISE EXCEPTION 'Queue name cannot be null or empty';
    END IF;
    IF named_args IS NOT NULL AND jsonb_typeof(named_args::jsonb) != 'object' THEN
        RAISE EXCEPTION 'Named args must be a JSON object';
    END IF;
    IF workflow_id IS NOT NULL AND workflow_id = '' THEN
        RAISE EXCEPTION 'Workflow ID cannot be an empty string if provided.';
    END IF;
    IF delay_until_epoch_ms IS NOT NULL AND delay_until_epoch_ms < 0 THEN
        RAISE EXCEPTION 'delay_until_epoch_ms must be >= 0';
    END IF;
    IF (object_name IS NULL) != (object_id IS NULL) THEN
        RAISE EXCEPTION 'object_name and object_id must be given together';
    END IF;
    IF object_name = '' OR object_id = '' THEN
        RAISE EXCEPTION 'object_name and object_id cannot be empty strings';
    END IF;
    IF object_name IS NOT NULL AND (class_name IS NOT NULL OR config_name IS NOT NULL) THEN
        RAISE EXCEPTION 'object_name and object_id cannot be combined with class_name or config_name';
    END IF;
    v_workflow_id := COALESCE(workflow_id, gen_random_uuid()::TEXT);
    v_owner_xid := gen_random_uuid()::TEXT;
    v_priority := COALESCE(priority, 0);
    v_serialized_inputs := json_build_object(
        'positionalArgs', positional_args,
        'namedArgs', named_args
    )::TEXT;
    v_status := CASE WHEN delay_until_epoch_ms IS NULL THEN 'ENQUEUED' ELSE 'DELAYED' END;
    INSERT INTO "dbos".workflow_status (
        workflow_uuid, status,
        name, class_name, config_name,
        queue_name, deduplication_id, priority, queue_partition_key,
        application_version,
        recovery_attempts,
        workflow_timeout_ms, workflow_deadline_epoch_ms,
        parent_workflow_id, owner_xid, serialization,
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    ) VALUES (
        v_workflow_id, v_status,
        workflow_name, class_name, config_name,
        queue_name, deduplication_id, v_priority, queue_partition_key,
        app_version,
        v_recovery_attempts,
        timeout_ms, deadline_epoch_ms,
        NULL, v_owner_xid, 'portable_json',
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    )
    ON CONFLICT (workflow_uuid)
    DO UPDATE SET
        updated_at = EXCLUDED.updated_at;
    INSERT INTO "dbos".workflow_input (
        workflow_uuid, inputs
    ) VALUES (
        v_workflow_id, v_serialized_inputs
    )
    ON CONFLICT (workflow_uuid) DO NOTHING;
    RETURN v_workflow_id;
EXCEPTION
    WHEN unique_violation THEN
        RAISE EXCEPTION 'DBOS queue duplicated'
            USING DETAIL = format('Workflow %s with queue %s and deduplication ID %s already exists', v_workflow_id, queue_name, deduplication_id),
                ERRCODE = 'unique_violation';
END;
$$;
CREATE FUNCTION dbos.send_message(destination_id text, message json, topic text DEFAULT NULL::text, message_id text DEFAULT NULL::text) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_topic TEXT := COALESCE(topic, '__null__topic__');
    v_message_id TEXT := COALESCE(message_id, gen_random_uuid()::TEXT);
BEGIN
    INSERT INTO "dbos".notifications (
        destination_uuid, topic, message, message_uuid, serialization
    ) VALUES (
        destination_id, v_topic, message, v_message_id, 'portable_json'
    )
    ON CONFLICT (message_uuid) DO NOTHING;
    UPDATE "dbos".workflow_status
    -- Status is tested in SET, not WHERE, so the planner cannot scan idx_workflow_status_suspended.
    SET delay_until_epoch_ms = CASE WHEN status = 'SUSPENDED' THEN 0 ELSE delay_until_epoch_ms END
    WHERE workflow_uuid = destination_id
        AND suspend_key = v_topic;
EXCEPTION
    WHEN foreign_key_violation THEN
        RAISE EXCEPTION 'DBOS non-existent workflow'
            USING DETAIL = format('Destination workflow %s does not exist', destination_id),
                ERRCODE = 'foreign_key_violation';
END;
$$;
CREATE TABLE dbos.application_versions (
    version_id text NOT NULL,
    version_name text NOT NULL,
    version_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text
);
CREATE TABLE dbos.dbos_migrations (
    version bigint NOT NULL
);
CREATE TABLE dbos.durable_object_state (
    application_name text NOT NULL,
    object_name text NOT NULL,
    object_id text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.event_dispatch_kv (
    service_name text NOT NULL,
    workflow_fn_name text NOT NULL,
    key text NOT NULL,
    value text,
    update_seq numeric(38,0),
    update_time numeric(38,15)
);
CREATE TABLE dbos.external_objects (
    object_key text NOT NULL,
    store_id text NOT NULL,
    workflow_uuid text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE dbos.notifications (
    message_uuid text DEFAULT gen_random_uuid() NOT NULL,
    destination_uuid text NOT NULL,
    topic text,
    message text NOT NULL,
    created_at_epoch_ms bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    serialization text,
    consumed boolean DEFAULT false NOT NULL,
    consumed_by_function_id integer
);
CREATE TABLE dbos.operation_outputs (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    function_name text DEFAULT ''::text NOT NULL,
    output text,
    error text,
    child_workflow_id text,
    started_at_epoch_ms bigint,
    completed_at_epoch_ms bigint,
    serialization text,
    application_name text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.queues (
    queue_id text DEFAULT (gen_random_uuid())::text NOT NULL,
    name text NOT NULL,
    concurrency integer,
    worker_concurrency integer,
    rate_limit_max integer,
    rate_limit_period_sec double precision,
    priority_enabled boolean DEFAULT false NOT NULL,
    partition_queue boolean DEFAULT false NOT NULL,
    polling_interval_sec double precision DEFAULT 1.0 NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text,
    partition_concurrency integer,
    partition_worker_concurrency integer,
    partition_rate_limit_max integer,
    partition_rate_limit_period_sec double precision
);
CREATE TABLE dbos.streams (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    "offset" integer NOT NULL,
    function_id integer DEFAULT 0 NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events_history (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_input (
    workflow_uuid text NOT NULL,
    inputs text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_output (
    workflow_uuid text NOT NULL,
    output text,
    error text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_schedules (
    schedule_id text NOT NULL,
    schedule_name text NOT NULL,
    workflow_name text NOT NULL,
    workflow_class_name text,
    schedule text NOT NULL,
    status text DEFAULT 'ACTIVE'::text NOT NULL,
    context text NOT NULL,
    last_fired_at text,
    automatic_backfill boolean DEFAULT false NOT NULL,
    cron_timezone text,
    queue_name text,
    application_name text,
    object_name text,
    object_id text,
    queue_partition_key text
);
CREATE TABLE dbos.workflow_status (
    workflow_uuid text NOT NULL,
    status text,
    name text,
    authenticated_user text,
    assumed_role text,
    authenticated_roles text,
    request text,
    output text,
    error text,
    executor_id text,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    application_version text,
    application_id text,
    class_name character varying(255) DEFAULT NULL::character varying,
    config_name character varying(255) DEFAULT NULL::character varying,
    recovery_attempts bigint DEFAULT 0,
    queue_name text,
    workflow_timeout_ms bigint,
    workflow_deadline_epoch_ms bigint,
    inputs text,
    started_at_epoch_ms bigint,
    deduplication_id text,
    priority integer DEFAULT 0 NOT NULL,
    queue_partition_key text,
    forked_from text,
    owner_xid text,
    parent_workflow_id text,
    serialization text,
    delay_until_epoch_ms bigint,
    was_forked_from boolean DEFAULT false NOT NULL,
    rate_limited boolean DEFAULT false NOT NULL,
    completed_at bigint,
    attributes jsonb,
    schedule_name text,
    debounce_deadline_epoch_ms bigint,
    is_debounced boolean DEFAULT false NOT NULL,
    application_name text,
    creator_xid text,
    suspend_key text,
    archive_pending boolean,
    result_waiter_ids text[],
    object_name text,
    object_id text
);
CREATE TABLE public.rootward_answers (
    number integer NOT NULL,
    incident_id text NOT NULL,
    shown_at double precision,
    report text NOT NULL
);
CREATE SEQUENCE public.rootward_answers_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.rootward_answers_number_seq OWNED BY public.rootward_answers.number;
CREATE TABLE public.rootward_deliveries (
    incident_id text NOT NULL,
    exporter text NOT NULL,
    revision integer NOT NULL,
    receipt json,
    retry integer NOT NULL,
    error json,
    tried_at double precision NOT NULL
);
CREATE TABLE public.rootward_episodes (
    fingerprint text NOT NULL,
    starts_at_ms bigint NOT NULL,
    incident_id text NOT NULL,
    heard_at double precision NOT NULL,
    ends_at double precision,
    expired boolean NOT NULL,
    alert text NOT NULL
);
CREATE TABLE public.rootward_feedback (
    number integer NOT NULL,
    incident_id text NOT NULL,
    truth text NOT NULL,
    given_at double precision,
    withdrawn_at double precision,
    from_stale_page boolean NOT NULL
);
CREATE SEQUENCE public.rootward_feedback_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.rootward_feedback_number_seq OWNED BY public.rootward_feedback.number;
CREATE TABLE public.rootward_groups (
    key text NOT NULL,
    incident_id text NOT NULL,
    receiver json NOT NULL,
    labels json NOT NULL
);
CREATE TABLE public.rootward_incidents (
    number integer NOT NULL,
    id text NOT NULL,
    opened_at double precision NOT NULL,
    grew_at double precision NOT NULL,
    resolved_at double precision,
    merged_into text,
    muted text,
    truncated integer NOT NULL,
    revision integer NOT NULL,
    changed_at double precision NOT NULL,
    turn integer NOT NULL,
    attempts integer NOT NULL,
    waiting_since double precision,
    report text,
    cause text,
    truth text
);
CREATE SEQUENCE public.rootward_incidents_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.rootward_incidents_number_seq OWNED BY public.rootward_incidents.number;
CREATE TABLE public.rootward_listings (
    number integer NOT NULL,
    verdict text,
    cause text,
    cause_key text,
    outcome text,
    answer_words text NOT NULL,
    alert_words text NOT NULL,
    label_words text NOT NULL
);
CREATE TABLE public.rootward_models (
    name text NOT NULL,
    fitted_at double precision NOT NULL,
    packed bytea NOT NULL
);
CREATE TABLE public.rootward_periods (
    queue text NOT NULL,
    began_at double precision NOT NULL
);
CREATE TABLE public.rootward_replicas (
    id text NOT NULL,
    host text NOT NULL,
    beats bigint NOT NULL
);
CREATE TABLE public.rootward_schema (
    version integer NOT NULL
);
CREATE TABLE public.rootward_snapshots (
    incident_id text NOT NULL,
    packed bytea NOT NULL
);
ALTER TABLE ONLY public.rootward_answers ALTER COLUMN number SET DEFAULT nextval('public.rootward_answers_number_seq'::regclass);
ALTER TABLE ONLY public.rootward_feedback ALTER COLUMN number SET DEFAULT nextval('public.rootward_feedback_number_seq'::regclass);
ALTER TABLE ONLY public.rootward_incidents ALTER COLUMN number SET DEFAULT nextval('public.rootward_incidents_number_seq'::regclass);
INSERT INTO dbos.application_versions VALUES ('9af93e10-0e5e-485c-b345-a8ddde130c1f', '1', 1798707476365, 1798707476365, 'rootward');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.operation_outputs VALUES ('18f64aeb90f87a52-73de3f318b68', 1, 'handle', 'null', NULL, NULL, 1798707478074, 1798707478717, 'portable_json', 'rootward', 1798707478718);
INSERT INTO dbos.operation_outputs VALUES ('18f64aeb8f6be2c3-ea45bf835992', 1, 'handle', 'null', NULL, NULL, 1798707478885, 1798707479024, 'portable_json', 'rootward', 1798707479025);
INSERT INTO dbos.operation_outputs VALUES ('18f64aec95ca95c7-8b318722ed87', 1, 'handle', 'null', NULL, NULL, 1798707481259, 1798707481828, 'portable_json', 'rootward', 1798707481834);
INSERT INTO dbos.operation_outputs VALUES ('18f64aecba58f9ca-046678578a1a', 1, 'handle', 'null', NULL, NULL, 1798707482000, 1798707482306, 'portable_json', 'rootward', 1798707482313);
INSERT INTO dbos.operation_outputs VALUES ('18f64aecbbc7653f-99baedd60f04', 1, 'handle', 'null', NULL, NULL, 1798707482026, 1798707482332, 'portable_json', 'rootward', 1798707482341);
INSERT INTO dbos.operation_outputs VALUES ('18f64aecbafd5293-b551140d1040', 1, 'handle', 'null', NULL, NULL, 1798707482021, 1798707482364, 'portable_json', 'rootward', 1798707482373);
INSERT INTO dbos.operation_outputs VALUES ('18f64aece1f24f4e-24142f7d72ea', 1, 'handle', 'null', NULL, NULL, 1798707482568, 1798707483086, 'portable_json', 'rootward', 1798707483087);
INSERT INTO dbos.queues VALUES ('ae67e936-3d6f-4d78-8c41-38ef227e6c95', 'diagnose', NULL, 4, NULL, NULL, true, true, 3, 1798707476459, 1798707476438, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('39580e77-d7c1-4484-8ffa-39200de0e21f', 'publish-grafana', NULL, 4, NULL, NULL, true, true, 3, 1798707476549, 1798707476540, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('7fbdf2bd-0053-4c69-993b-6508760a28d5', 'publish-slack', NULL, 4, NULL, NULL, true, true, 3, 1798707476565, 1798707476557, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('a62408c1-9248-49ef-86a3-b7f7a1437c3a', 'publish-webhook', NULL, 4, NULL, NULL, true, true, 3, 1798707476577, 1798707476576, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('8f6ca938-68d2-4102-8b19-c3844036d466', 'redeliver', NULL, 1, NULL, NULL, true, true, 15, 1798707476589, 1798707476586, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('f0db4ec8-e7fc-4b24-af69-025d387bde2e', 'recovery', NULL, 1, NULL, NULL, true, true, 15, 1798707476609, 1798707476605, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('15d06df8-d7c5-4b9a-9e38-782f9f157782', 'housekeeping', NULL, 1, NULL, NULL, true, true, 15, 1798707476641, 1798707476640, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('1f1d0895-4e7b-4f8b-b43c-af4be270b45a', 'cluster', NULL, 1, NULL, NULL, true, true, 15, 1798707476652, 1798707476650, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('731d4aac-2764-42a3-8d1c-3632b7e1db87', 'learn', NULL, 1, NULL, NULL, true, true, 15, 1798707476678, 1798707476675, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('18f64aeb8f6be2c3-ea45bf835992', '{"namedArgs":{},"positionalArgs":["redeliver",{}]}', 1798707476767);
INSERT INTO dbos.workflow_input VALUES ('18f64aeb90f87a52-73de3f318b68', '{"namedArgs":{},"positionalArgs":["housekeeping",{}]}', 1798707476805);
INSERT INTO dbos.workflow_input VALUES ('18f64aeba23c247b-0e033af10c8c', '{"namedArgs":{},"positionalArgs":["cluster",{}]}', 1798707477090);
INSERT INTO dbos.workflow_input VALUES ('18f64aeba4ee21e6-29d7c04d4268', '{"namedArgs":{},"positionalArgs":["learn",{}]}', 1798707477133);
INSERT INTO dbos.workflow_input VALUES ('18f64aec95ca95c7-8b318722ed87', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"e7364068564b","turn":1,"step":0,"retry":0}]}', 1798707481168);
INSERT INTO dbos.workflow_input VALUES ('18f64aecba58f9ca-046678578a1a', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"e7364068564b","retry":0}]}', 1798707481786);
INSERT INTO dbos.workflow_input VALUES ('18f64aecbafd5293-b551140d1040', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"e7364068564b","retry":0}]}', 1798707481801);
INSERT INTO dbos.workflow_input VALUES ('18f64aecbbc7653f-99baedd60f04', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"e7364068564b","retry":0}]}', 1798707481809);
INSERT INTO dbos.workflow_input VALUES ('18f64aecbc777581-d07844958764', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"e7364068564b","turn":2,"step":1,"retry":0}]}', 1798707481825);
INSERT INTO dbos.workflow_input VALUES ('18f64aecda822adc-3a1c5793488c', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"e7364068564b","retry":1}]}', 1798707482330);
INSERT INTO dbos.workflow_input VALUES ('18f64aecdcb85b48-b92b73799310', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"e7364068564b","retry":1}]}', 1798707482359);
INSERT INTO dbos.workflow_input VALUES ('18f64aece1f24f4e-24142f7d72ea', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"69ec893374e4","turn":1,"step":0,"retry":0}]}', 1798707482448);
INSERT INTO dbos.workflow_input VALUES ('18f64aed050ccdb6-d7686d11200e', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"e7364068564b","retry":0}]}', 1798707483035);
INSERT INTO dbos.workflow_input VALUES ('18f64aed052d7a1b-9ac9ee0e8d57', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"e7364068564b","retry":0}]}', 1798707483048);
INSERT INTO dbos.workflow_input VALUES ('18f64aed05f8e99e-334e5a313767', '{"namedArgs":{},"positionalArgs":["publish-webhook",{"incident_id":"e7364068564b","retry":0}]}', 1798707483068);
INSERT INTO dbos.workflow_input VALUES ('18f64aed07efa4be-f3f4adafa91a', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"69ec893374e4","turn":2,"step":1,"retry":0}]}', 1798707483086);
INSERT INTO dbos.workflow_output VALUES ('18f64aeb90f87a52-73de3f318b68', 'null', NULL, 1798707478728);
INSERT INTO dbos.workflow_output VALUES ('18f64aeb8f6be2c3-ea45bf835992', 'null', NULL, 1798707479036);
INSERT INTO dbos.workflow_output VALUES ('18f64aec95ca95c7-8b318722ed87', 'null', NULL, 1798707481856);
INSERT INTO dbos.workflow_output VALUES ('18f64aecba58f9ca-046678578a1a', 'null', NULL, 1798707482317);
INSERT INTO dbos.workflow_output VALUES ('18f64aecbbc7653f-99baedd60f04', 'null', NULL, 1798707482351);
INSERT INTO dbos.workflow_output VALUES ('18f64aecbafd5293-b551140d1040', 'null', NULL, 1798707482377);
INSERT INTO dbos.workflow_output VALUES ('18f64aece1f24f4e-24142f7d72ea', 'null', NULL, 1798707483089);
INSERT INTO dbos.workflow_status VALUES ('18f64aeba4ee21e6-29d7c04d4268', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '81e56716986a764a', 1798707477127, 1798707477753, '1', NULL, NULL, NULL, 1, 'learn', NULL, NULL, NULL, 1798707477753, NULL, 0, 'learn', NULL, '94abe2b7-c288-4203-b544-0b4455fe8b4d', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '90c2403c-f2c3-4a95-b2c5-a605a7ac0239', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aeba23c247b-0e033af10c8c', 'PENDING', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '81e56716986a764a', 1798707477083, 1798707477910, '1', NULL, NULL, NULL, 1, 'cluster', NULL, NULL, NULL, 1798707477910, NULL, 0, 'cluster', NULL, 'bc9b5a93-8d80-4f6d-af1f-eadc6a47d877', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '97d0fc43-df7e-465b-9411-39eeee769a98', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aeb90f87a52-73de3f318b68', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '81e56716986a764a', 1798707476792, 1798707478728, '1', NULL, NULL, NULL, 1, 'housekeeping', NULL, NULL, NULL, 1798707477876, NULL, 0, 'housekeeping', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798707478728, 'null', NULL, NULL, false, 'rootward', '11a1ba88-ceb4-4f1f-b0b2-f99ca90d989b', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aeb8f6be2c3-ea45bf835992', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '81e56716986a764a', 1798707476766, 1798707479036, '1', NULL, NULL, NULL, 1, 'redeliver', NULL, NULL, NULL, 1798707478717, NULL, 0, 'redeliver', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798707479036, 'null', NULL, NULL, false, 'rootward', 'c52d37de-d437-4ecb-85da-86c08a69a1f8', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aecbc777581-d07844958764', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798707481822, 1798707481822, '1', NULL, NULL, NULL, 0, 'diagnose', NULL, NULL, NULL, NULL, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', 1798708081815, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '54321e93-3ece-4f2f-a430-731ed8aba08a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aec95ca95c7-8b318722ed87', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '81e56716986a764a', 1798707481168, 1798707481856, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798707481237, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798707481856, 'null', NULL, NULL, false, 'rootward', '3ac4ecfc-2ff6-4811-9f2d-8ad6ead812c2', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aecba58f9ca-046678578a1a', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '81e56716986a764a', 1798707481781, 1798707482317, '1', NULL, NULL, NULL, 1, 'publish-grafana', NULL, NULL, NULL, 1798707481918, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798707482317, 'null', NULL, NULL, false, 'rootward', '453a47d0-8451-4ced-a35b-badc7d9d05f7', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aecda822adc-3a1c5793488c', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798707482328, 1798707482328, '1', NULL, NULL, NULL, 0, 'publish-webhook', NULL, NULL, NULL, NULL, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', 1798707483563, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '127fe8d8-84a5-4750-a1e2-b876d942f0e8', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aecbbc7653f-99baedd60f04', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '81e56716986a764a', 1798707481805, 1798707482351, '1', NULL, NULL, NULL, 1, 'publish-webhook', NULL, NULL, NULL, 1798707481916, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798707482351, 'null', NULL, NULL, false, 'rootward', 'a3ab4bc7-7f03-4da9-a4c4-6c18ea86bc86', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aecdcb85b48-b92b73799310', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798707482358, 1798707482358, '1', NULL, NULL, NULL, 0, 'publish-slack', NULL, NULL, NULL, NULL, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', 1798707483528, false, false, NULL, 'null', NULL, NULL, false, 'rootward', 'cc1edec5-941c-4b49-a1c6-97d93553aec3', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aecbafd5293-b551140d1040', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '81e56716986a764a', 1798707481792, 1798707482377, '1', NULL, NULL, NULL, 1, 'publish-slack', NULL, NULL, NULL, 1798707481922, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798707482377, 'null', NULL, NULL, false, 'rootward', '05999e56-57b6-45aa-8d11-e1f730b80e60', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aed050ccdb6-d7686d11200e', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798707483035, 1798707483035, '1', NULL, NULL, NULL, 0, 'publish-grafana', NULL, NULL, NULL, NULL, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', 1798707483065, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '76c827ab-560c-4c87-b95d-5eece3d8d102', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aed052d7a1b-9ac9ee0e8d57', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798707483040, 1798707483040, '1', NULL, NULL, NULL, 0, 'publish-slack', NULL, NULL, NULL, NULL, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', 1798707483067, false, false, NULL, 'null', NULL, NULL, false, 'rootward', 'f42c38ed-0104-4a8b-92ad-3ea0e8a9e8d4', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aed05f8e99e-334e5a313767', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798707483052, 1798707483052, '1', NULL, NULL, NULL, 0, 'publish-webhook', NULL, NULL, NULL, NULL, NULL, 0, 'e7364068564b', NULL, NULL, NULL, 'portable_json', 1798707483081, false, false, NULL, 'null', NULL, NULL, false, 'rootward', 'f76842ce-e180-461e-9024-463489bbb88e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aed07efa4be-f3f4adafa91a', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798707483084, 1798707483084, '1', NULL, NULL, NULL, 0, 'diagnose', NULL, NULL, NULL, NULL, NULL, 0, '69ec893374e4', NULL, NULL, NULL, 'portable_json', 1798708083082, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '69217def-ce98-4cff-a7a8-5801b4e3e5f5', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f64aece1f24f4e-24142f7d72ea', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, '81e56716986a764a', 1798707482445, 1798707483089, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798707482502, NULL, 0, '69ec893374e4', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798707483089, 'null', NULL, NULL, false, 'rootward', '995cd47b-0d11-40e4-bd24-a96d862deb76', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.rootward_answers VALUES (1, 'e7364068564b', 1798707481.7695518, '{"verdict":"cause","summary":"db is slow since 08:53 UTC; web0 waits on it. The cause is in db, or in something behind it that has no metrics.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T08:53:01Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 224 ms at 08:53 UTC and to 609 ms at 08:54 UTC."},{"method":"easyrca","text":"No metric shows a call that it makes."},{"method":"sac-dtw","text":"The latency of web0 rose from 70 ms to 243 ms at 08:53 UTC and to 629 ms at 08:54 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042809379935075796,"normal_high":0.058366889117464064},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind"}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059961723542777554,"normal_high":0.08175231990178074},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 70 ms to 246 ms at 08:53 UTC and to 629 ms at 08:54 UTC, but that is because the latency of db rose from 50 ms to 224 ms at 08:53 UTC and to 609 ms at 08:54 UTC."},{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 243 ms at 08:53 UTC and to 629 ms at 08:54 UTC, but that is because the latency of db rose from 50 ms to 224 ms at 08:53 UTC and to 609 ms at 08:54 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"],["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 08:53 UTC; web0 waited on it. The cause was in db, or in something behind it that has no metrics."}');
INSERT INTO public.rootward_answers VALUES (2, '69ec893374e4', 1798707483.0747032, '{"verdict":"cause","summary":"db is slow since 08:53 UTC; web1 waits on it. The cause is in db, or in something behind it that has no metrics.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T08:53:15Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 406 ms at 08:53 UTC and to 607 ms at 08:54 UTC."},{"method":"easyrca","text":"No metric shows a call that it makes."},{"method":"sac-dtw","text":"The latency of web1 rose from 69.9 ms to 428 ms at 08:53 UTC and to 627 ms at 08:54 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042781116706093636,"normal_high":0.05832855380455203},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind"}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988573555161865,"normal_high":0.08164918998938622},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 69.9 ms to 428 ms at 08:53 UTC and to 627 ms at 08:54 UTC, but that is because the latency of db rose from 50 ms to 406 ms at 08:53 UTC and to 607 ms at 08:54 UTC."},{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 426 ms at 08:53 UTC and to 628 ms at 08:54 UTC, but that is because the latency of db rose from 50 ms to 406 ms at 08:53 UTC and to 607 ms at 08:54 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"],["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 08:53 UTC; web1 waited on it. The cause was in db, or in something behind it that has no metrics."}');
INSERT INTO public.rootward_deliveries VALUES ('e7364068564b', 'grafana', 3, '{"rootward": {"id": 1, "digest": "a56376303f581a0b"}}', 0, NULL, 1798707482.2726014);
INSERT INTO public.rootward_deliveries VALUES ('e7364068564b', 'webhook', 0, 'null', 1, '"The webhook''s receiver cannot be reached: Connection refused."', 1798707482.3152077);
INSERT INTO public.rootward_deliveries VALUES ('e7364068564b', 'slack', 0, '{}', 1, '"Slack cannot be reached: RemoteDisconnected."', 1798707482.355416);
INSERT INTO public.rootward_episodes VALUES ('web0', 1798707405000, 'e7364068564b', 1798707481.146008, NULL, false, '{"fingerprint":"web0","status":"firing","labels":{"alertname":"HighLatency","service":"web0"},"annotations":{"summary":"web0 is slow"},"starts_at":"2026-12-31T08:56:45Z","ends_at":null,"generator_url":""}');
INSERT INTO public.rootward_episodes VALUES ('web1', 1798707405000, '69ec893374e4', 1798707482.4289703, 1798707435, false, '{"fingerprint":"web1","status":"resolved","labels":{"alertname":"HighLatency","service":"web1"},"annotations":{"summary":"web1 is slow"},"starts_at":"2026-12-31T08:56:45Z","ends_at":"2026-12-31T08:57:15Z","generator_url":""}');
INSERT INTO public.rootward_feedback VALUES (1, '69ec893374e4', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}', 1798707483.2351942, NULL, false);
INSERT INTO public.rootward_groups VALUES ('0883a3d4ee4b4a7920a19c8469eaf2eb9bae14a7f74ab36e2f88046718eca9d1', 'e7364068564b', '"rootward"', '{"team": "web0"}');
INSERT INTO public.rootward_groups VALUES ('14cfa35899900c42962cca14b88697bc8e7f7f29b7edd6f676380b6be05a0586', '69ec893374e4', '"rootward"', '{"team": "web1"}');
INSERT INTO public.rootward_incidents VALUES (1, 'e7364068564b', 1798707481.146008, 1798707482.4289703, NULL, NULL, NULL, 0, 4, 1798707483.0241394, 2, 0, NULL, '{"verdict":"cause","summary":"db is slow since 08:53 UTC; web0 waits on it. The cause is in db, or in something behind it that has no metrics.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T08:53:01Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 224 ms at 08:53 UTC and to 609 ms at 08:54 UTC."},{"method":"easyrca","text":"No metric shows a call that it makes."},{"method":"sac-dtw","text":"The latency of web0 rose from 70 ms to 243 ms at 08:53 UTC and to 629 ms at 08:54 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042809379935075796,"normal_high":0.058366889117464064},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind"}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059961723542777554,"normal_high":0.08175231990178074},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 70 ms to 246 ms at 08:53 UTC and to 629 ms at 08:54 UTC, but that is because the latency of db rose from 50 ms to 224 ms at 08:53 UTC and to 609 ms at 08:54 UTC."},{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 243 ms at 08:53 UTC and to 629 ms at 08:54 UTC, but that is because the latency of db rose from 50 ms to 224 ms at 08:53 UTC and to 609 ms at 08:54 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"],["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 08:53 UTC; web0 waited on it. The cause was in db, or in something behind it that has no metrics."}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T08:53:01Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042809379935075796,"normal_high":0.058366889117464064},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind"}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.059961723542777554,"normal_high":0.08175231990178074},"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 08:53 UTC; web0 waited on it. The cause was in db, or in something behind it that has no metrics."}', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}');
INSERT INTO public.rootward_incidents VALUES (2, '69ec893374e4', 1798707482.4289703, 1798707482.4289703, 1798707435, 'e7364068564b', 'merged', 0, 3, 1798707483.025316, 2, 0, NULL, '{"verdict":"cause","summary":"db is slow since 08:53 UTC; web1 waits on it. The cause is in db, or in something behind it that has no metrics.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T08:53:15Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 406 ms at 08:53 UTC and to 607 ms at 08:54 UTC."},{"method":"easyrca","text":"No metric shows a call that it makes."},{"method":"sac-dtw","text":"The latency of web1 rose from 69.9 ms to 428 ms at 08:53 UTC and to 627 ms at 08:54 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042781116706093636,"normal_high":0.05832855380455203},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind"}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988573555161865,"normal_high":0.08164918998938622},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 69.9 ms to 428 ms at 08:53 UTC and to 627 ms at 08:54 UTC, but that is because the latency of db rose from 50 ms to 406 ms at 08:53 UTC and to 607 ms at 08:54 UTC."},{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 426 ms at 08:53 UTC and to 628 ms at 08:54 UTC, but that is because the latency of db rose from 50 ms to 406 ms at 08:53 UTC and to 607 ms at 08:54 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"],["web1","db"]]},"gaps":["No CPU or memory metrics for any service."],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 08:53 UTC; web1 waited on it. The cause was in db, or in something behind it that has no metrics."}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-31T08:53:15Z","confidence":0.95,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042781116706093636,"normal_high":0.05832855380455203},"logs":[],"component":"service","mechanism":"latency","advice":"Find whether its slow requests work, or wait on something that it calls.","extent":"here_or_behind"}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988573555161865,"normal_high":0.08164918998938622},"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[],"scope":{},"partial":false,"recovered_at":null,"earlier_cause":null,"past_summary":"db was slow from 08:53 UTC; web1 waited on it. The cause was in db, or in something behind it that has no metrics."}', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}');
INSERT INTO public.rootward_listings VALUES (1, 'cause', 'db', 'db', 'right', 'db an index was dropped is slow since 08:53 utc; web0 waits on it. the cause in db, or something behind it that has no metrics. latency', 'e7364068564b highlatency web0 is slow', '');
INSERT INTO public.rootward_listings VALUES (2, 'cause', 'db', 'db', 'right', 'db an index was dropped is slow since 08:53 utc; web1 waits on it. the cause in db, or something behind it that has no metrics. latency', '69ec893374e4 highlatency web1 is slow', '');
INSERT INTO public.rootward_models VALUES ('kpi_clusters', 1798707483.9055831, '\x789c8d9cddae2637726cdfa5af5b0293c95fbdca8171208fda1e01f28c21696c1803bfbbc958c1ad6edf7874a16c56b1ea635591999111c9fdf74ffff1e5d7df7efeeb5f3efd109f3ffdfee3bffef6e987ff77fefbf4a71f7ffdfdd3e74fbffdf9affffee99fce995f7ffc977ff9f94f9f3effe56fbffc72da3ffdf8f32ffff55d9c53b7f34ffffc0f77fdcf2fff50dff3ef3f7df9cbefbffef5e79fce88fefe71e2fcf33f7efce56f5fee30e3fb6c119f8fc9b9aea9e5b6eade6a95bc8d75ff5d078dded5a1d1aa65ca2c1daca3a94be860df6a8dd8ba606dbad46b62f66b4abdb78e39eeb968ba3cf2deb9cc763b16ee5562df1f28a58fcfe5fbbd4eeb98796e724cdb5566a975ba1eb3daba07579ce728dfcf7d2f9ba3dd53b36f999121739ee098c87b702cb5c69cf78251d7357df4764d2b6a45dedf695d3fd75abbbfd352f76cd9eecfb5a20bb26b6059e7fda173af7bebdaf276a9e7f595ef195dccbcfda24fb5e2762b5b0329f3762bf57ca2efae1d4bb6b721bb868e47af1b3b743cd654bbd6c0b6a6ebeae078c6f908d7f6d4f19c1c3fdf54d7b7d46ddbfd1ed7de1776edd6d95e9b9abdeb267dec94dd53a747e5ead119dcd8dc7cb69cb25397cd5dd47d4574d9335d647bd5f9750e5cbba36b103bbb6eb747d05e9df3fb7cb8efee0cb9f7393657ca76b7f5ccc7eed9ae8d72a6eab5193a1ee38ee3d8d5e7b5b52c5d57b3aa7f6d678aca368eb7f3b16407fd7bd01e745b299b517438ebd0cf9de5a5db65b3edcd3607766b3839bbaddb3b6cbbfab7d22a764eecfa5fc79bfbef413bc2fd75bc45d23f8adbb57d7b1d8f93ab33eeb918dfac7afc1c8bf333690e2ed30cbc8f57278fcb70339afad53d794bbbeab6754e2c979f97c7dbe3e1cfbba5999d775ee6e21b6dec18f9cdb7e3d9cfa30c3ef5c0cea5c114bff352f9d112ccccbd277632bf7767596c7d2b4dbd602ab22cd6d83abeaea7d1d42d9af973b02ce7604acff04a60618c591b0b42ff2fcdcb85797d960fab2a59549a3767adcdc6daf3623bdf01dbda6409274bb8bc953dbdd28395cfa3d5c2afc4d8f6145dbf7e3e0b1e64f3e8658e898771bbb4ebc14a5bf242ab5dcf177259fd3ab3f325aecbba7ee9fe98dc5d9d797bd5f3daaed70b75cf940bcd5974f0aceeeb1fef77becf38eee56dcb55f7acb7d5e5e1fb9493ed6b85fc30ce997b8d7e6f3c8b7e6d56fdda71ed21778ff3e7260b2f7e864a60b88fb271c6e7e5cb2c059e92e71b5c97b16406016864939944a31b994e842240296a35c5c5e37415ed82b8a638181c1a8be829330983b329da1e972d33534157412ed39138eeaf1ccfd089cbea79bfbb5abaa0eda4a50bee7cbc4bf2f668f7cb1d73def135a3632646833c73445d6adc9b1c4f106a0d5a0abb8d11b59a430715c9d3631f5dd86015995ef4e3808433688f48e3d3231f5f80291ceb7a90e34779d63f2eae5bc3cba291d40d121998066098bce63375f49e53b861ea96315ad767a9f782281a6c59fb1e3ce11434a1cf1d39bffaf825ef7c3a3e43b344336d1f37adc972e7b596ff9d4d85b9a5b5b0ead0f4db45f822972045183d28ac8f213030dab8f71fb152335a73fe787fb50210b135291b0ba8dd672c7c10810899a29fad4b80a0024cea75167791eb82d05a09d0d099a37744513a0bb8de8327366a55df2fce62973328c330a234b9a88858388bc479cc6167826f3a6e19a7d397aeaf8bfbe5f3557761c867193754fce57911ddbe0d1fb7fbf379b8c2c445f6e340e52ac3b6db8f4eecf51772b3b8e3133171bf8b619f6705412832df0fc7f56b727b038f7d62125ebf6c4781eaa840b4b81055d123891a83887d9c21002288885137d12773128cba8314a12ed60048442514d65ebf0972c61d77b6c812a8ebc3239bdb6780730e40c726f8e3ac38ce7770cd39bc1cb889c08b60980bc090db87c107b97df90e9fe6698f47045f000e8ac146e9b6be084cf43ae7c5e56a97f7239c5f6f488086659030ba47cedd9abb35a27ea621506e2eab7ec29ac616bce8ba1b6f6af1abc7ed1a45f088a73bed073682766c3e4c2c6042ccf007e47ee7fbfa43f3b46547f3446042b46a384168de9b697c6eeb89c574df0d747e2e073e6c96dd1a2c9395d8e3350c9099aff3641ab269c4ec653b5875a313e28f4f07401885185654e07363923703fc0ea26995a57150252bd5f9408254aa4772de280b5e6ffea62bd368629167b46187c18a3b5e16f4d09daf841c5ac1f90cf9acd35759cefdc87231c00901088309d224218f0ce0439787d39cbe698a7c6f3b0e5f267197f2856d28893a98620b53e8ba3e0b2e58f9e2c947852686fcf92cc222b3e9d6c745a8b574cfb971f98216278dbba609d6acad711f70ae382147bfa76041b9dfe382cd508bf05886c2f74d5fef44526c3e085c060cf092df599d180b41e450f09b0226756e7272f5d88a7d2710909c77b086e2f539a7ab37817485a32b5883cc3ed52507917d032bb6b2f9249e9e83eac90f1d982008d18a5a8093a6276e8cb20d3d414b05f37691e43da8a1b704b0acca9d01105dc766dd9caaff1bc49c7ec92075264039c0880a2caa4b1d0db53670a228d8575d7cfae914f8e90007de2b24c64dd0e520643ae4057803ec121702dcafd204f5aa20610057ca02350e1062d3f00a78740352991dd54633678790f0bace4aa9c4d20c5bf52b3431c2cc845a55337ade24e63a81a1c97bc1d1f5015a5aa336780ac18f4eabcd01410133514499e4d4e5d01402a145d3ea661002161d7891f7b762b362bb204b304685bf9b19280f28a9a7299706d282876838674d50e0ba029e41af5140621b40e086ce37024004b97d0eb7ef68afbb2a76668eec07c00e7b359c1d97f55e358abe9af103978f00d78c6e6662fafc867a98c5f99b73abe37fb103c0b1ec61572ba628f0c02739c1d1c774de58178ebfeafc768c3d780b5b09300500509c5a1f37e078431c8c4e9a7abc95990972edf339c886a3a7e31a4022898bb573bf3a6ca7736e2ecb17b4c30c85098eccf50085c3ef74582eb48701c77450df3ebeb9ae1586dd02a2a42918dce3846dad65fac7b78863f93cf76b25cd5434b7cd604498c9a8cffa7a3329cbe39f0f65f8fc6806467eeee43567783c8fe8d9065ebbf05ae77e3082b641c4e065061444358d74b0f7f2c7322501e1717e848f5733fd91cd49c0460d634bd8a133bfbb670a3369a56712c6fcdd716fe6c48c308a91eda29f20a3e62b80c149fd4ccf6be3fb3199ef9edec3307f5456d360969fa0c96aaa500a27af60f1794d56af417386b95277cb0e69283e5949018be784039288ce20ab8fc76670d14051071f8021365c661966247290acc09c1e2368d12a3429682214afa3cbb79e4fa24c68cb61d59463ae93344af0e02c0539c5616e42c7b692b7f361523802974a9c3f0e46c9db92d33e3842a86280150017338516e6d4b979fd9f88229ddb15926291412e008512b57503b85d8998283254e8ee0bc7ee248111af800845b0e34a40140ab645c12daa626d24316b2a528b63d6f455902bb0f0a978761c087c7d83afb71173f0b8fc914ec6454d14188a4ae46e1a500ea23954c6d0f0720e477a456905e483de041302bea1820f2a717ff0ff0d5b214470d2a905ba808a008df08c0d1082890eee682088a29f249a9fc9a821363006113ba72885849f397912e71a74062c8df89eba000d1330b60226028416281fa9df1140163fa90fd1042f02a924f4eaa28621a0ccdcfab2f032855196a219beb7b8ac0d0ad8e2e376c0486c88ad293de318b5fa109468ba7a41b1ad2236e0a4c812394e609751781ff7b1c4d3a375688ef62d1cd08103277b10869860ebd405b981e60b7e626848e2b90bd9ea5d652cb6dcd63a842386907d40420433fd8c4f0b788023d209c45d30c211008102bb19c0856810003188e76162a01a1e9c05d28115e623220d2b7021e9b8dd1cf75b23d1123d264f0791d00389a13732ad3e9d79155cdbc8b0d281eb1a73dacf9208ce0a0f3cbbf989663881675be97c70f8f8dcf6eef6f2c963edf9f24b08841204d062632541ae4011c670e2e6098a40c4ed48fa45077ec424993fb9974976c25d9899b78e529b79889e0e87963bb6c105fac4891d24e98efae9389949929c964dce74817770929eab997708530974ffa0270c5e242e093c181c3c598351e71efbdbdb58b6b0de70ae1bdf8217eb17bb1b4c18fc6c0f6ff931563155c1ed07d13e2d8eb427eeb86d0497e177507895dbaf6e0d8b1e563b0637af590dec8601df36004c6309f88af63ea815ac6a82a9c08714039832cc53a42147318a584ccf3dcae325985f15357117e0eb9ae6cf1a117bd5343f61be0d3240c2a9d0059cc22cddf4046bf8e426c009a38b62816331ab7ba37b37483f6b9a45d84d1606bf9e500d696d262b6baf4e888d9a8613c52e61db53005a8a514719cf86758e690a540eeebc22dc8f848c03ed041c6a0023065287ba880a113da1d650725589d319f2c0a9487e66965c6736a85d79f1b674aedbd776b9ce03db454b9405790c878c283271e307de28079cf86fb893d94307d740e256642813502142794da8eda28e9b4472ef013fa1e05d1ac8c132fb100f5048ae8b857849156774e4be6218a4348b425396bcccc32bdcad6225446132144f2b78017aa13a830736548888d2c9d9cd5f90dc6fb0847143b5b0215430d0299a06dc5a43c350d2dea0f9d138381130144da0e0bc3e9981c6d10d25e032ba7b0a129de41982e32bb451366cc4005fc061801dd055f2e2c9db82e5404911492936575747ff8acac99aaeb9106131f41a6bd19d1194624ae189be4c1509d90d113a9aa6413cbd463f1029aea81839ae85cc25b9a8685a9f5920a4398484374ade0e50c3d6843186988b593704542762dfd836c20ea881c3ad21683e52b31b2ea377f8b8a2636d0a01b72695a5155109b98013c211af666257b809b1165550a116ad851852f5341faf74a13196a5095ffac26835a7966a21b697e718dab2008adb09975844278d09331415c6b3f662a903e7978d360141f40a48021f366178dbc2eb747bd86e7873163e00e3b9ca309070aa35064e6d4633035c4d48b4e7898d24ba91c47ac404ed85cfdd653e0f6f44e1e3a35aea30b36da850d2d969274095e588b2484f235eed8405f76e86623a852ed318828854ab99f9e600d8ddaf1b53ccf2987b02e0b240505c8410162bb23e85c0d506a630c62b9628af2881fed360640ddbb475f8f6cfec9cdf82846550d15d1bd12d7734cb20fd31148fd930e8706d85b9803fc04a78380633d3206498b91896685cc690dd8f99eeefa6098fba6ca761456738ef25a75f6635ba08eb4e8fa158860bc3cc843f4a5816897051c58313ab9baa304d054c2cb5bd228a37778c525d3cd1cd4d54d7ed149367962d56b365dd2941d1d4666acec6829a05d0313c954f5a860de8856e6af0039b97e1a5e79aa5515cbbc4d26a60ea74f5519af390f22c386158d149194ee6420a51cc4eb8ea28929513c5acc460980541b684fc55a91bc543feb38c46a6b3eda9e4b72e8579efab785da1512b2204a245761582a5695c62f88973a81c62384ee8a2804279608ff1751d056eaf6ff51c35a8a068821a5d1accd81250664d504595a20d72286498a9a12f8adcce84101d0195bc3b2afa062a404ab8686fa3c4c351046443a49103318caa89e0d44a8cd57cc533ee512bba7f83a28787cf20f896e19a00c1847014754f348c58d4522ce7ff3015b476b550a1e04ef2ddf241086809f88e8df65192a28802e6180006f5b709308da26e2e70ce168a914c75bb73f11c501c03364381b9a57517cc8083989ba20bd77f002a1acc4ba58aa454b053a540737fa57b64412632fd03da3b1e4300c23a54ef881b9be296a6af5096158f005c7ca6cceafe1be669f1c5137163abaaf1e036340e110c1b9d6e11949740eb6a032a8cba4cd4ba999a8f13766320a7bd52cc2edd6334e1db01bd76920899419550b044a0e51a0510ad1a856b118d4d41a6c6954560a45263541b4514a826d1c1135d4b2a5836656baa974eb2a0d28de2d2ccd29ed40963314c5f2e97623af49f294e9e12f8bdead05d1db24fc84be7374e7bcc49b8ed6ab027e70eeb1fa093669db63b83ebed035fe0446d3cb6599cc859989e1361792ebbe642d9e832f859568fd723224cd14ad192058e6c06b93ba867af576e071570bc010165b960e283a0a076305cb179b228a7bf0e58e6e3cb767c332f11e62508a6753e0c11ae382caff290201d0eba6919235d57f12177bc82ccfee40fa7fcaff0d158626ed73af417f40d0eac56000d5c33d05cfff8877de2c8328ff1e88ff92d74307d61a0323f240eb70d773e86f8e0910b275cf2519fe2e19b5a49c96258e5b28e3ab7950fbfdaee37dd9ed06458571f53e40ff460a13f41a41144353cb4c2525e89ee839ba3bb44979752aa2b78abe74d733926187cd7b4da01e170d2e56ad48b0dca89a6d1f66caea370ac9ec6f22765b1fcb72c83187db7a77b3ce10365a3f762f4ee72e8fd16dd3758dfb4c70931200a80465d96367bbc526cf0045c0c45418530285c415152149ea95c6efa3b5552386d7112233fd4a4d296ad2c2752282386bc2c226d9524515d3226ff96a4762a17fad0811bb960ab0aec6d507f067028a2704f90a71053970d0a3aa89c1f7392106a50131d63c27ecc217278ca47ce4d39662079a359efd2a8dad72037a8a07c0e8a4754382173b9de3f8c698a46519f1909ca28460228d88250c43e3c3e1e84508b429b757eea08a4fedda543696343b6e80b2d605920d0ff5d9f406582859086bc3048fcb70eb666c142528b898445c9e5324f416d04d598164262001d04820e0c817fe08613a4c1293495465d649ba81e1d04d1602f6ac70841b482a401e4c891d639f4a0e9fa53f80b0a2dd099bcf7a3534ad27875ae6fe5ed564052cd602b080c4e018615811191cb7f14b784d04bd9e81c2696a0504a857a2a1460024355892dbd430862e6d73513163aa2a1b4518139ab2723a51392d1c612ca185353737478b6a4027328b4f79910739463529d2cc9a551a32c6131a9044d062021b990b46aa10b4db03b2466a2754cf003c0c1a5132c1f916c7769973415e9aacc369f0b00403c6202af164e4cded60e9080d428799f6a9a94e32734002b5cf4d83e0a28c011cbb56376b1dd69529fa09abe962b295042705a636cd74d50833e0d235c86315d9eb90d229eca41a6b4b6bd790c8306b3d32f7fdc460dd5728683432fdf56615a6f1757ab58e3ed1c36961d3e6a29961989e29ac11aeb9bd0f6425d7f0c3ddd976b081e21e1dacd8f0cbdb928b3bfed100617e3b50d3a0c6524392aae1b6cac744d03ca4033968847407893c7430f967c5ec9445a11527e22dbcc6f3cf5e2f11f4617cb5868f577dc9b3d4c844c038761f166584de91fa521dee5d1fc36687a0f4ab5085397a1d970014ab7bee13d30d57530d520e8a3c0c57453b814f62c25da7e7c2d237d7b6fede9c54287a9886aa622d2fb3bf6aba6b0f0c14c8b6d96ccb0d67b22164b6815e491b9e62b2fc626b0636c90fbf0821ccdbb3d4c159cd801f836da36a1d85ce7d04c0db6e692267889e58aa7e4f07995e08561fe312895aee559203d48e5cc766a27921558966b255a7fb513662902990377341f832ae0407966858cad701095f28adae5f0ea82a80df45fa413979299a5702696ece828123d3a6445a71ca36f819791f2ab232750c229df622f5ea39442b9db4460fe503ba8c82499ec2bfe880b1b116793ff96028c5084519e7b30848ecc426166b231801c189922baba447f1484125e38fbd860088530658ba2e0d8db51a9c5f4a60ee805aa0ab3a21024251084f2d32024833336619ea8dada8413a016826d1c49b965e9aec854cc0f9493dd602c801bddf5141b4641c1b875b3196c0d414089e2320c5d0cc151e1281aad696aa380300c5d789c0d70a0043227fb502a0823da576fa3a6eb2f751731bfe2210419d22f33bd8954c00cce2576e5e507552c082041f504f597e8582eb70d300535135b772a64ea7b890ad89d92cc1c88619a71cca605aee8505fd5153cccb7843f632bc8e86c44d2aa186c23196cb1e8931221a8b82a76cfd5430d209182188d2d4a12b60b05328564f32ea9609de9576aa3e52d1e544db3b90361a66c3dd84b07ecb74ee0c409cc574845940e8b0ce132af3f7677743312f8b19a614881eb49e393a7bca67767b4241d6baddbb171bc87fd5fedc614de2eba5c7d699262a4dbc3e2c7c6057ab7dcec76bfde9631b7bd76b54a9dae9af0ded7b5ac7194f5b40ef3d1dedce7428352d87c509298581ca48a636698d70eef600cf30031bc1b609abdd800938ffda226e7f3d1136f9787b734f6e6e24c1f5f0ea924e6af14d3d50ccd71bd39dfef4ee01df8723a3eaff18a265cc5b08d0faa858b674c55bc3da0fcffedfcdcdedc31f3eb8bbf2a913068d80f3c1834b83462be8d272e7e70769fc362ccc3147e145bbf7ea51edf916de8b51880cd7cd6a5126e774307ef09d1fef3ef3e38a2f0b6d2709d461850598f8a57496101a72c57d4780a78ab6fc94748840b6fd23b849850de46943eeb5da0cb8cdf079c888783cd4a848b8320cdc6300b51b7e18337439938e8de94d5fbdb1ce5fa8962ce0f52e3a36629df8e0ef2009734d5e574c1254ab50ed390388bf016acd8e621ba777ab4f29c860bb9bd552c711285cac9d20012f24d55b9dac16aae9a5002c47637d5db6b77aa52a5d5bef2762911e2cc26794ce4dc96ec1345026924670d8eb9072eb68941ee53de77b8a46d2055eb5eb35375e9a20936834e0674c01d3598018ed0efac2dafbd516136759d1b26634f580b0bea04dbd2071b018851b5c047508549200eb66f5ae7d86c532808f770f180933a08850d0e7f6c4a0d3103e831113da01ca258df606fa5a2716733c4c04cef0af5164e0a2ca9f86c2616cec97ffafce9b7dfbffcfba71fce8dbf2ffffddf9f3ffdfae5f79f7ffdf2d3a71ffe7e1a3ffff6dbdff46ffe7ac4a71fe2f6f8f37ffdfee77ffbc7feca451bebdef873ea0f28ccdece673fefe484f0fffbcf5e44cca28babb6f29ca51277f3ce5997eb1ff8431859c6c7c527ff8a7d8bbfeeb6b9fb87317ef9f2e3af7ff9f2d3fffff1f7f3480754eefb7705ee0bf81fa0a5447c789c3dd609784dd7160770437931a4d2a4a62889a19a8722cedad35a62a821b48647e94351951a424a4b5b8a8ab135a6dabe2a414a3c31a65a1253538dc42c1131b48921a2115409450d9fe9fd73dffbdeb7bf737387dc73cfd9fbb7ff6b9d929d72500ae49614c925392767e4a2e4e279ae1cc5bb47e4029e9d92759221db659f24ca5a49903859243365129e4d96ee320c8f53e5156922f5a599f4917252564af82adfe5c39cca3ff246dec40bf97d1ec3af710f1ec66dd87263f6e39bee8acb72052ed36d764bdca76e8d1be986b8a6ce730d5c3d57cb3db4c536cf5eb33fd90df65b3bc77e61c7d9d76c4b6bed7336c056b6c5e657b3c97c6ede3331c6334d4db0b9a7d3f44afdae8ed59d742fdd4c57d2f754beca543b5582fa46bdaf22550bd55c3daf9ed2152aa26cda42c9f435cda0589a48a3a80bf5a208b2d48cea532855a76af40cc64def8e578e8abc7bde36efb697ef15e078ea55c127d7bc27deaf9e1f0553036a484ceda827f5a34938d7549a474b681deda57d74962e5105554d35541d546f15a33e56cb3176aa3f5405edafc37407dd43bfa797e9747d485fd40f750d33c044e29ea69b1493672ae03eebd8e6b8e72eb6871d6ac7d804bbd4fe68d3312b47ec65ebe79ed85057dfb570235c2f37c6c561c4bb6477d8ed74e7dc63f7c405706d6ec68a3b737b8ec21ac4f2743ece07b0265ff32ecee60b5cc801525eee7298349416d259fae3e8279fc80c899159b25416cae7b245b6c9579225bb658324e3d561c9914229d3fa37f8c883993c392067e1e72cdedf2327e4badc8096023989f737e1bde3b257f2212d51364b92ac809f68592953303e9201d2577a4a6fe924248d2544ca4805f98beff16f7c8ad3f918afc5e36c5e8c6befc3bdb91ffc84701807f03df8c971852ed5ed728bdd0af7becf4f5b0c7261ae22fcdcb2e7ec619b6ad7f8fc7c663f819fd698cb30f809b497cd41f8f9d48c3451e665530d7e8af571bd5f7fab27e97ebab7ae0e3f9575b64a53df41cf876a82eaa93c15aa8255155548bfc0cf565a43f3e90b1c13291a7e7a900741ada82efcd4a3401829f16e7965e8be57eae73eb49cf40abd4bf0539e1e7895e921f494fa09859f97e0a72bfc0cc1b9a6d3573e3fdbe918fd0e3f01f0d34819d5077ec643cf0eb54765a93bea99fff9f9187ed6ea7cf879a0951133d44c30abcc6e9366aa5a3fec96976d47fbb68dc2fe89b5f1f0b3057e72ed499f9f2a2ed4bdecdab870f7a67bd7cd74737d7e7221a8c8e7a722fb63b60dfcbceaf333022b91c01bf87bcec5ba1ce1127ecad5e127441ac9f3d211ebd8198ffdb0bea36514142d95145920f3e167058e2c59031fbbe06717fcfc0c3d096ebbbbe08eba128c325c891b61280ec44a0fe209fc1e8ec5bc0ca388b3f828579467e50e57954a5052475e8499be385ac369771921b325563e83ba4488dd25eb216d89ef577f84d48b928d1cdb82cf32a0b8488e21f5f6e36f9afc8af1971c82ceadf2839c47aa2d87cd353247be9479b25aa6e10c6fcb489cdfc9abc837833b0d86d15ad2406ee08a9e721eae6e0767f27acc4b3c4fe181fc16b7e508a4dd4b98b51a5ce8cebb7c97e68eb914cced3c37d1c5ba01ae378ebf63e73eeb1ed8127b11fb39dbfe80fdfd959d6267d9e1b69d6d6b9bd8176c059b67724da65962269b41a6bfa96f1a1a3fb34f6fd453f51c644717dd4607e907ea8a3aac92d50635538d524eb16aa002318ae91aeda73db48ae2298e26d0708a414e455024ac36a730aa49fe54050a9f7a8174c3cbf62e78c7a075bf770a479677c6bbe6e52101af787f7825de232f806a516d5230de11da07d0bb341ee75c48cb691ba5d071caa7fb74956a2bad3aa9a1ea031587ebd9a83290764f54b0f670a563f53cbd592760a75dd1b54c8409357dcd1833cbac33774d19686d602370df5ded30789d6717da0c9b82bccbb0a76d80f3c74c5544da7574addd5b6e0aeac67c97e0f662ff9f70d75d79beebca61b61dfc389f9f37381a956731d625858b7927e7f3757e56aa4955794e5a4aa8b441e2b484d7bef0fa86cfcf029988dc4b44855b857ab7087e92b0fa6be075a3fc821ccb84e04c283a003f07f02c1196f2a07807fcfc0c3f4970b759be47da4d436ec6c36369ca0d40928ec4e884dfea013f6d7db53208d7719def23e7f2b8007a927c99bc8cc7f1545cfb68dc4337a45c2d544a3fbe033fe9f093e936b8cfdc5417e5f313ee5ab9c62ed8e7a7187e76db75f6739f9fc9b63fea457becfcbaf0e3670f980df033caf43261a6ae79acfdcc41bd48a7c2cf3bf0f38a0e809f5b2a1749b74acd5523d520f58a6aac5e50feaa844e5221fcac4526c5d2a7340d6b3e187e22a0a025b5a020aae1f353e29df5cec3cb052fc3bbe8157ba7bd3dd074007e6ec34d59ba82e47b046335e0a729696a0b3f6fe05ce3688ecfcf77f0738e4e5379554ed5829f4835580d839ff56a2bfc5c50a7555df8e9a3a37d7e76c2cf651d6ac24d4ff38e1966b69802f8b965cadb10f889b4fdec083bdec641d062f8d96b0fc1cf6dfbd806ba10d708156230fc7ce03e819f7454ca6c645d09aa4979aecaf5b0672321a72f0f41cf329e27614727606ce2ddfc906f725de44f80d4c4ea856025fb8b96aef24f1927afcb5b32175d512c4c24415201d2231ee99308272721a7047dd40e49858ffd70731159f400aa4e483a5e97695d9a4147202e1572be85afb5f8e60aa4661cb2689a8cc79963a49b3485244f44c2f0cbd5f11886dfbec5e7d1675de234de8f6bfc9257a0c247e1da5b723beec5e1dc04f53f907f7367dc5aec92ed6eb55be0a2dd0c37d045a24e86bb47360895f226fc64db1ccc53b2fd979d6a6762feda631e9ba34e56b48fcd469363e2cd4a33d88c376fa2529645afb5047572ae1ea8bbeaf6fab62aab4f217f2eabefd53c15ada29040f55590aaa7aed219caa5744aa2a558e9b1f4218d869feed489c251f71aa3cfaa4d95a822fde9f9533eaae551a44e0eec64c2d1415ff2dcf07251311f7b7fc37f55a3108ce644d4815ea7fee8da26d26c5a40cb502b57530ef2a71ad406290541839183716aa94a52db5511f2a7b62f7fc6e9f9f0b3439f40b50c36fe462153b7a2d7da674acc2953c96adb06c9fb2aee7f86fd088212d03ffc044167a1a722fad287b61b3ad47fb8b791e193d16dad76dbdc4f1094e7fe740f5c05cc76137428add1e70ec13e8ee18f790e27f276fe814f63a56e7220f67c00568f503d3a601d3b610d0748148ed158e52f901693e16721146cc4b102fd566925cb41aae4a2cf3a0825d97072047e8ee0553e2c9d85b53474ebf9787f39bc6d45c53d848efd4b7c7fa6fc1b7efaa396c5c850192e63519f05bfabd1a9d79400f9931fc1ce198cddb8c2645e8ac709b8e22130d40eb52b1cfba10e57e6abf0b3177ed6fbead774ec9d81ae0ffc94765a2ff8fc5c869f9fa16791fd1a7ec6a2d7686f3ddbcafac34f257bc8a4c2cf68ecd55ea69e79a2cb99437a8f4e869f61baeffff36737f267a59aa346c04f7bf522d6b1827a4c27d06bfdd7cf2cacf57424d0205430818170f8798e9ef7f9b98a3a75c6fb053d56169266af771dcf4b2595fab90f3d4fbc07e8b602f0df0da90ebe1b41dda80f6ae138645aa99f64ca809e7c2aa7caaa9af0d3197edef1e5cf16745b85c89f3baad44fb49e023fbbe0e7775ddfb432c6cc30c351bdce9ba3e6b609b2a1f0d3c576b723ed87988b38fb0dfca4605f9db57fd9a7b609aa5757d4fc21f03301bb30cefd0728cdf23c');
INSERT INTO public.rootward_models VALUES ('services', 1798707483.9113927, '\x504b03042d000000080000002100f86fbac6ffffffffffffffff0d001400302f6f6666736574732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae1b2c321a6f5abcecb7bfbc9858976065efb9463df2c2cf607b00504b03042d000000080000002100967c611bffffffffffffffff0c001400302f63656e7472652e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400aedc9e93e13ab59c07fede639bf8558cff40ed8d9c3c3173b60300504b03042d00000008000000210023db71acffffffffffffffff0b001400302f7363616c652e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400aead8c1b3f3cfa77d03ed5d57dcd9d6727ec7fc43a563e2ede6b0f00504b03042d00000008000000210087d7e262ffffffffffffffff0c001400302f7370726561642e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae822b733689fc796f9febfc75dbb65fefed772f702dd4fcfede1e00504b03042d000000080000002100f16d0965ffffffffffffffff10001400302f7468726573686f6c64732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae04f58d57d709f03ae817fe3f706c299743c3dcecef3f53781c00504b03042d000000080000002100ee76bc75ffffffffffffffff0f001400302f737472656e677468732e6e707901001000c80000000000000092000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a6403ae03a17d769b7227d98b6a3d3d9855f7c8aead6efb94ae941b768bae8a2432a63fb3fb62b26f636ce30c7b89e00fdb7e723eb27bb4fcc97bb6491fed2c8327b814bcfc69f7c7b8206f6ee2027b00504b03042d000000080000002100cf43088effffffffffffffff0c001400302f6c696e6561722e6e7079010010001001000000000000e0000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a463a0ac640a4a9a350ab401ee03a10da67b7297792fdee2b55720e574ed9b5d56d9fd29572c36ed1559144c6f467765f4cf66d8c6d9c612f11fc61db4fce4776710f530e75c85eb55bdd7bfb685bc827bb3fc60579731317d8ef3eb7cae5905193bda8d6d38359758fec84e41394b56feeb1eb3a76f4afcfdea976f7f6e671bf2a8bdf7fef3c431887cd997d8f963f79cf36e9a39d65f0049782973fed42bf5fce134aedb10700504b03042d000000080000002100deaa56d5ffffffffffffffff0a001400302f626961732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002e6dafa72bdf5e09d99f7fb9c17a9d66d8feec64ae8382ade1fb01504b03042d00000008000000210013e0c873ffffffffffffffff09001400302f6c6f772e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae4ecfef53aa76f21e50ec7b1ddcf688ebc06449de96dde2020700504b03042d00000008000000210035f1f850ffffffffffffffff0a001400302f686967682e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002ee6e0f6c5fade7c0e2e9abdfa97ddf91d3c97043b0a3c11700000504b03042d000000080000002100c9a40a97ffffffffffffffff0d001400312f6f6666736574732e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002e7113d7e6252faedbfb7d8b3868fff5bcfd9ebabb669fd92fd80300504b03042d00000008000000210022c2e078ffffffffffffffff0c001400312f63656e7472652e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae691aebadef9e627398a6f48bf16827b383d0ecf9076327303b0000504b03042d000000080000002100d2cd50aaffffffffffffffff0b001400312f7363616c652e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae6593d5fe3a5dbc6bef76a4ae4ff2f65dfb05c11f1da3afdfb50700504b03042d000000080000002100f180f645ffffffffffffffff0c001400312f7370726561642e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002ef969ab3adf9bacb67f29bbf9fc936dabed8fe60799de965e6d0f00504b03042d0000000800000021009fc1554cffffffffffffffff10001400312f7468726573686f6c64732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002e13b1c3b6f392b91dcc7cabdbf7cce672d05c1b945bbe9dc30100504b03042d00000008000000210044e7564bffffffffffffffff0f001400312f737472656e677468732e6e707901001000c80000000000000091000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a0ac69a3a0ab50a64032e4b53c6acb35ed7ec270b5d165d687dc99e85259983b9e79afda2dc9ad7653997ec2f5fd9dcbec4ff9abd9abaf693bbc72edb57bb5e2873e4bf6ceffd8f57cfc2f9b2fd7feb3a731ba3abf600504b03042d000000080000002100db2f36cfffffffffffffffff0c001400312f6c696e6561722e6e7079010010001001000000000000df000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91a463a0ac640a4a9a350ab401ee0b23465cc3aeb75cd7eb2d065d185d697ec59589239987baed92fcaad795d9673c9fef295cded4bfcafd9aba96b3fb97becb27db5eb853247fecbf6deff78f52c9c2fdbffb7ae33b731ba6adfa0697bce5b6e9afde244d6c20d7bbaed0fadbbfff9dccfa9fb9ff2aa1cf9f072813dc303338e9a153ef6cbaf1530b5384db1affec25035f7df24fbe76e8bfe56bfebb1efe0f91a3161ef227b00504b03042d000000080000002100d791dd2fffffffffffffffff0a001400312f626961732e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400ae457299157e4e5feca6dd6336711362b16764b177973df6cf0e00504b03042d0000000800000021004717d4ecffffffffffffffff09001400312f6c6f772e6e70790100100098000000000000005e000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a1400aef30793269e9af367ff71411969269f3ffb7f6968ec2bd5fdb31f00504b03042d00000008000000210081d41d64ffffffffffffffff0a001400312f686967682e6e70790100100098000000000000005d000000000000009bec17ea1b10c9c850c650ad9e925a9c5ca46ea5a06e9366a1aea3a09e965f54529498179f5f94920a12774bcc294e058a17672416a402f91ac63a9a3a0ab50a14002ea144a13cb5be2ff60e99598119595fedbf97a97fcefdfbc51e00504b03042d000000080000002100be9ae71fffffffffffffffff0c001400646f63756d656e742e6e707901001000dc01000000000000de000000000000009d90416ec2301045e9b6a7b066e32259158888120ec08eaa9b2e901555c69934914c1cd94eaa8a720a2ecc985685a4aceadd7f7fe6ff918fcfafeb97cddda81bed798e5e3bbe64fcab9d72c178615d70aa7eb32ec7c857ca7824ee4bd520e98759b21063c10eecdfef7e0f1d3a5fd91a966c2a18ec30943627019d7240a0ad4365a2f9b448d3749e2493c709611fb0213aff565a19e3494a29412b17e2a22f6d03996012f2ed454720e103af501ce92f653405efceb6cd4fe870806ca302d6faf3dcd0aff8630eda2eabe7636e64d3af1745a56f67f7cd61f6af9b658713504b01022d032d000000080000002100f86fbac65d000000980000000d0000000000000000000000800100000000302f6f6666736574732e6e7079504b01022d032d000000080000002100967c611b5d000000980000000c000000000000000000000080019c000000302f63656e7472652e6e7079504b01022d032d00000008000000210023db71ac5e000000980000000b0000000000000000000000800137010000302f7363616c652e6e7079504b01022d032d00000008000000210087d7e2625e000000980000000c00000000000000000000008001d2010000302f7370726561642e6e7079504b01022d032d000000080000002100f16d09655d0000009800000010000000000000000000000080016e020000302f7468726573686f6c64732e6e7079504b01022d032d000000080000002100ee76bc7592000000c80000000f000000000000000000000080010d030000302f737472656e677468732e6e7079504b01022d032d000000080000002100cf43088ee0000000100100000c00000000000000000000008001e0030000302f6c696e6561722e6e7079504b01022d032d000000080000002100deaa56d55d000000980000000a00000000000000000000008001fe040000302f626961732e6e7079504b01022d032d00000008000000210013e0c8735d00000098000000090000000000000000000000800197050000302f6c6f772e6e7079504b01022d032d00000008000000210035f1f8505d000000980000000a000000000000000000000080012f060000302f686967682e6e7079504b01022d032d000000080000002100c9a40a975e000000980000000d00000000000000000000008001c8060000312f6f6666736574732e6e7079504b01022d032d00000008000000210022c2e0785e000000980000000c0000000000000000000000800165070000312f63656e7472652e6e7079504b01022d032d000000080000002100d2cd50aa5e000000980000000b0000000000000000000000800101080000312f7363616c652e6e7079504b01022d032d000000080000002100f180f6455e000000980000000c000000000000000000000080019c080000312f7370726561642e6e7079504b01022d032d0000000800000021009fc1554c5d00000098000000100000000000000000000000800138090000312f7468726573686f6c64732e6e7079504b01022d032d00000008000000210044e7564b91000000c80000000f00000000000000000000008001d7090000312f737472656e677468732e6e7079504b01022d032d000000080000002100db2f36cfdf000000100100000c00000000000000000000008001a90a0000312f6c696e6561722e6e7079504b01022d032d000000080000002100d791dd2f5d000000980000000a00000000000000000000008001c60b0000312f626961732e6e7079504b01022d032d0000000800000021004717d4ec5e0000009800000009000000000000000000000080015f0c0000312f6c6f772e6e7079504b01022d032d00000008000000210081d41d645d000000980000000a00000000000000000000008001f80c0000312f686967682e6e7079504b01022d032d000000080000002100be9ae71fde000000dc0100000c00000000000000000000008001910d0000646f63756d656e742e6e7079504b05060000000015001500c2040000ad0e00000000');
INSERT INTO public.rootward_periods VALUES ('redeliver', 1798707300);
INSERT INTO public.rootward_periods VALUES ('recovery', 1798707420);
INSERT INTO public.rootward_periods VALUES ('housekeeping', 1798707420);
INSERT INTO public.rootward_periods VALUES ('cluster', 1798675200);
INSERT INTO public.rootward_periods VALUES ('learn', 1798675200);
INSERT INTO public.rootward_replicas VALUES ('81e56716986a764a', 'vm', 9);
INSERT INTO public.rootward_schema VALUES (3);
INSERT INTO public.rootward_snapshots VALUES ('e7364068564b', '\x504b03042d0000000800000021004112ed6dffffffffffffffff08001400726f77732e6e70790100100070350000000000008c1d000000000000ed79f93f55edf7bea1c8504f288a6438c754c6ce4924dd5b1d19330f21a442216548244566459932562a6213d98750c91c512854e6ca10790c11a5347c96efb3ff82ef6fefd72bbfecd775cebdd7bdd6b5d6b9ef6b2d894696fb4d6c5859fc5802658e3afb1cf196d9292eb3cb454d465e5cc6e5a4b7afb793a7e349efa3cecb9fef73f2f07186cf7d8e399d72062cab42971757d9a622272f1e24fefff7c79dea695677b1b5572bd5b3a3f9bfa7d92b127793f83d89c7483c43e2af24fe4de295a1ffcf8ed9eaff9e1deb48bc89c414126f25f13612ef24b11689f5486c42e203247624b12b893d49ec47e220128793f8328993489c41e23b24ce273193c40f495c4be267247e49e2b7247e47e28f249e26f102897f917845d87f7cf0fef7ec1020b108892549bc85c42a2456273146625d121b93d89ac40e247621f109129f26f139128791f8128913499c4ee2db24c6494c90b882c435246e22713b89df907890c4a3249e22f13c897f92983dfc3f3e78fe7b76f0935898c412249623b13289d5488c48ac436223125b91d89ec4ce24f620b12f8903491c4ae218122790388dc4b7489c47e262129793b89ac48d246e23f16b120f907884c49324fe42e22512b345fcc707f77fcf0e3e126f24b138896549ac44e21d24de4de27dcb4f96bf7f7f19f8cbc0ff3c03adf2ae12bda9383216af6a2c29c5d13b7be2cefb6b38fa52ecf63e8e271f093b4ddc153e89a3597d352b6d3d1ca53cb7b24a51c45185d4c4cbec9d8087828ad759e0a847879e9af41c4712b93a513d3f7174a003afcb6bc211d7873fcafa5d3862f190f1378375573e6d7ae4e182a3514d358957277064381d71fefc2d1cbd749afde2d9024fd3e41fe29138da8eb2efef5dc45160966499e9188ede73e8fb31d5f251bf6606fa5281a34ddde6011fc4f21131d2793dee4c3eca18bb6eb8af08d6b79531242fe2e8726304a3e50a8eee5d8cede1ecc791d6069fda30571cf9cf0bfc4854c5519feab34ae50c1cdde7d41af811812381230c6bb635f9c8ed8560702bbc57661bbaefaa0d8eaa9756f0f637e368dab150e161127c9e6d9466e801f13c73920f12c94785616d815660ff64667d47b3268e1cb23685ea19e148a49d32f199231fd955944c71011f670fdd9cd516cd477764bfde3d5a88239d1d9fdc080278969f16d32cc59142bd984312278edc6bcff75b805f97fd4fef8e8905bb6d2172370ee0a8dd5f49bcd01e475955d9dee58e38b2b816a22f9c8c23a92d2a929feee028e0deaf8cd21b3852cee6358a01be1bd67272b1f3e523492233b541201f71cb7527f284e228f470e175763a8e64dc6f5697317034f7aec68d1bec3dfff970ed8c3e8e8e65bf282b9ac611e7f6e30f2fb2e4a3c355853171aaf9485e64871f968ea3f1bccd8552b338b2147654e66fc5113a7cd1819e073cc94c6ac8d2a07ef60ea8516fe2e8174bf7866dd5c03753dafe9413f091f66a37530b47797e81262e8770742292daf074310f19c4ef2ead813a52f2f46470b8e328fcc225ad1d7d389295180f6e01fedfbee959f8f50c47f17b6dd8cec0be94fad41de59d383aa7b35fe1c913e041e6e8fbfaf3382244ad7cfd20bf03fe47bd47ad71f464e2b2484f20d4db52e5d6b644b0ff949034790b798e92c3635fe2a89c37d6e9f3d73cd45b5fdae778194705899784f5c1ae08e7ce215ec8bfed85e14d65c0d774fef71bd16771f4e896c9755ff0e78848a8d84013d4bf4f54dc8c39e4b5cde24243248e3e3dd24bbd81e5a315ab448a3be670948d47098fd6e1a892b57c45451a8eb4ff8c053f1dc1917efcd2a5070f5ea021bfc2a7b27343a8a04d92e584f33052d9af2bdc15388cc67f3a9b3dff358436701c8f286e1942d4d2dd22690787516e7853d54aa161748211b0b3833984cc9e7654be8b1a421faece8f73cb0fa38496bddb0db76dc57ea8dd77fbf38986f9796f553a3b43c356714a9c5457a763fdb399d3d512744ccdfc58c34f113af65b35f57df42c0d33f97c94ae5e4bc3c4a73c68df9a6958498b4700d77b1ac6ab7aa8dd1fec7834be71097c49c33e6a665eb17845c3f8ba346e4d4bd1b122b6973a3d8274cc7b1f6259cd45c7b2d8d5873285e8584eee0a6baf0d748ccfd2726c46808efd58a5e75df28286258d451a158ed0308e0d02c91bbed33045df8b73691be918efe596a38d60cfe96aef291f053a36824d3848cdd3307fbb309d635a744c342fdd446b8086e5ac96a948ec077fcf9e527d097e543a7bbc605f47c78a5f85864cffa261c519463af7f961ff72990c29f0e3c7a3194e4b0bf0cb22b3fbac221d8b7ee1cbfab89b861538e06e1195e0c754c2561de0a7e935ad6813c4bdf05a50cbb004e21d4833e3f949c318d8af91704e3a666557f322c3848ee96b71af62fc037e4ad1ee62e037ffdb217de9b574acfbe299978ee0af87faf8550df08f51f781350ee266acc98b62037ea2a60ff3ff91a563fea2a64fc4f9e8d804e7de60ad211a26a93bbf011ba561e9b1da9e13ad10cf85009d4b608f7f76ab392bd86358dcfc15f59a86cd3f717da70af167297fcc71043ff59fdb9d6892a663762f74667db6805fd5e14dc6c0b76b55eb3e7c1af899263e8c437e9dacf72868fca161de3591722bdfd0b067418a354db09f2bb32e46dc10de33188bf6df0476821ff1f0ffa061a27d8f4557e5d3b04ee33dca87efd2b0096bdcfdf83bf8fc8b8bf9e9a790afee75463c2a748c632c5b3e04de2f8ebe4ab394035e3f7f97f25a49c70aaa14962cc10fd9e3ef6f6e16a7632ccfb6b3e82e022f2b0d761b7ca0612ed2d2b7b6037f593f33f18fdb21af894607d50e40be0d77d89e1c847ab3da119704feb34c3e7ede09f965b92c63bae310f8b7765ca117f279f7edda53fbc0cf05d1b9bab7100fcd719b8d28d4676b665897cf04f019c12abdb98186a9b315de7b0f79907df2478817fca127aed2cde8a561331d26ce0eb9348c683e5a7840988e25b989adc1b8a1fef61c6b8b847cd579ba7b697f063f76861450cb21fe3396a64610af6cfce636c64e5817577cedcd300debb64aff320b759c752e306496838ee5ff9037e902ff85327fa7b5803f7c5ec3dbdd61ffbb29b6779aa08ef44f7a44f02fe7b52780753b1bd44bcb48a222bc874c5719dca2429d502f25eb2fd77f890ffa0a75f63f2f28fe06f09781bf0cb0142befe5213444308fcdf13661bd14cc16bb7bf6442e0533913e2a26cd4dc54c66d94ed9095031f4e818a7de2c050bce2e1bb617a262a27431619d77142cfadcf9d58f3e50309ae1704d23ac2ff3f21a9c64a5624d53b162616f295890d9cdc6711a150b9290aeb294a162c43323d7b0af144c68f7753e97710aa6282b705f613d158bb3de1cc0b99f8aa91f4c913ca143c5f896aecc39bfa06056b93b353cbb299887a5575bd7370ad66dfbb6537c1f15cb9aac3856cda062deca165c07f6829f2db67d858254ccc3ab59d8dc888a2d494fa64c0fc23e073d167bef53b09b1e7bdcfb9328181fd156d7bb958a4996c9944c995031c573d6fa1f3f53b09c23bee31fc5a998dd78e2c337bbc08f0471e40bf65c13388d2b6628d84ca34fabf34b0a26e9bd4869ee023ba32cee0cf0a7d2d840bb0a78abb45bfc11be8d8a55267a451d50a7627573b36c09ce10979dca528422f815adabc3ae09dfbb9b6ab48f513046d6f01a56e02bfa7dc3b312b04f3360a4256e807d7b5f1fbeff0bf6f9b85e98c20e7164628f8fd553308ebe8789a5adc0d78118467f1505abbbdb13a6fd08f2946f2e593b49c19ccc9dd9f7ccc1e71fdbf96d7d20dec9728157d9b0fefdf6c055b761dd6dde3653632ac69255ead9b805e2ae180ea0ce533051c7b03a27e039fa2af5422de4cd7b329beb630fac9f7b35281843817bab6cf70be0cd55707b925e28154bfa1da459e248c5f4731702fba4809f418195fec06f7496e7d7a58714acecd4733f7b783feb9ef7f0fc0fc8979974c8795d587f2663dbb43bbcaf6a7d45cf0df61f6f359784bc7304ee6cf21886756cfe8fd8214ebbeed8ac902cb0231efdfd05f01c27b27f33ef262adcbbc5fbb581afce2b1b9e441da662399c93fa4f8057f535c738b8ffa56005dce75c7ba19eeafcaa0f395bc33ed7f2b61efbbd1c7fe8f10c4ed87f4c6c91c642c5689d6bef11b0df4c23dd721eecd5f9ad6bfd5d09ebb2e6be0a833ffe88ae23c90bf9321dccdd0eeb822e46a42f0e411dbeb679570675a57fe14ba1f50ea8ffea193dba01ec7363e6fe17b05f595ff1d92318e2ae6c0fb147546c46d568c51ea89facf9b5e656f0fbb133b16ad9f81de24c78b4327514f27de7499a19e4878f50148f1086df0d4cb562200e7fa12bb7befe043b8c98fda3eb96fddb73fb02c4e12f333e4eab857a9eecda7f5a0b78dbaae823084fc98e8fc69f209f7f8fb2bf0cfc65e07f9f019fa30cc73159112cd2bc35f02c9c1789d9c5c31170ded48c0d54191ea362c7e7544f5095a998caa46b4831dc8341cd01030f9e53b0d07bf9465befc0b9696f674367c2f9a2f755c5f001dc0b3f8c6a56bc8273e6a6589177339ceb7269076a3ce1be8b300d8ba452b1825da6b28a60bfd5e8c374891cdcbbef1cd6f3c27954f96d82de07e7dfa7fd02f7bcdf53b01141b63916b87f3a655e3b4dc27d99d55b6a7710cef7d058053e8129389fb6f61f6ae5807bf8f3a1ee38213847cb03863261df506de41b4407fd20a7c795d4077e557f3863c805e755d40dd68635707f0873bf9187f30e4dbd339ec987ef1f6b33fc617d0e4fdffea3aba9d0771a5875c2bdc121b4c13b04e22de0182a7902e7a0ebd741cedc3cf0cf5581f614ec0535bacccea7c3397e706857efa5e57b4d23ffea53b8bf26a3b44a5ec3bafab86b391a604766781d2bf86f552bbaf2fc02d8d9e36b1ba406e7bd334f4215e80593041e9bfa67f0bdfa05b728f0cf64cfd9224bb86766bedee7ee83f37fe1ba5375b703f0457fe1d1b6ac63d41ca6eef0c0bde94b585f011d246b79d3c312fcaf8b9bbb5d03f69b6a3dc7cb815ffd2b42059970bff0855c7b5906fb33e6f37935e15c2f5becf59180f3dbb551667d20e80e4254e8f9e7b5544cc81031d6aac2fe75ef4cae429e92e2347dbf48805d87bb5af5f0b9ab9149c837b81f58524dde68c27deb61732143b70df2f3f6886a2adc2ba27fd6bb3d4b80278a3c741aee9b7475bbfa852b900f7b7691d48d60c7aa487a9d02c4d1dffcf610dc9b238b528bd5e0af099b8412021de6dfae1bae1e0479281f705c033a49728237b419f28c54fe501cd9e01ebd13bd32ca09fcb816b63406eb25132e1e9788a36083d73904c5408758b52e29b5823e41b7ae68711d87ef6364940d55e0de6cbfee370b7a25cba22136b010f2fdaf3947f434dcdfde5de65fa03e4393a7cf6b423d338eba1ebe0b7174ef7c3ebe40011dd4b56d9ca503ea9922a2dce04ec178ab4e06fe80b8062d0d3c650728d852c37bb33ea8af99dd63db52402fda15ebb9f483bf345a9f3882f79dfe9d4ed181bcf9cb98f45a95827ff6839b5a40cfb9baecfaa52f0bfe99657258012fa2916d02ff3c043e6bb11b06adc0a790744e2ad4e7429a5135823c3b691087265682eef0fcb05b0eee7fd7320ddd56b8ff4345c7cbcf431d6625b128b19ff97b1fffef9fc47f23f8cb000bcb8dd4b230f31902259f59df6df12f81d489c2c09353047afcf68ca8261f1389f669187b3610c8abb176f0f31d02e56b7257d4e004b2f6fcd973b79c402b77bcbf113c4c200b1d15c53a586feda2a46df5834099a6efc76cbf13a874b068221fb0508389d5f67a02cdbceb1ebd09cff88dace5c6b5046a7ffdb4e6f72c818a36d8bc4d126122dd4c0bca8e8f047a31e674d95d8a890e75078d3ed8c04471a6dfe9bf1598e86136bdac0fd65f574f5c7f5a9e8934d75cfc2568c34427a67d66ae4d13a82a62456e400b810e7e78c5c70a713c32920fbb2dc144dcd30b81033d04e265e4d6f2300954196c20b5e52781cc4f9668348f1328e36154a9842413f53ca5b92bc33a556375bdba3a02b57544763c6761a2de31b98d45a3048acd09387704be47233411bd5d4c14659e6269b08a89f8b19f05a7ee13c888fbe011bb2a024d339435dc549948df3e4bc37627138d7a7b48c9c2fafaab6b3651809709cf872c6b817715019f10ff6e022dcdf92498851168d8bdda5ff803817ad660ab93060894c50cd3fbb78c40f2b157e2c39b085478cf2b7fe005815c0ea4e8844d1048b89039bd07d647d5eb87dfef24d0951a79e397df0874f4fe86006f4126aa6373bab3599c89045334867cdf11c8242dfc45713381fee45eceb57845a0ed835d0936f304f256982bdbd947a09f9f47a831da4c7450d9c3898bc644fdd219a7fa7498c82ecbf140c71702b17fb9b75e1ef212dcd5afb615ec2b2c065a687330d1a9bec0d0ac2e021d91ffbd53938789381c4a7737419c3666f12f0f011f6d2ebbd4744a08c4ea71791c8378fb379a31c473083455ac791975108890c813ee007e736e33fbccb8992895a3398602ebb8c56c9c66c1be69eb9ff1426926da7c68f696cb3ff02cd50eb1f805eb25cac256f713087bea30d1f19c409c0f7cebe5206f1a0587b7e47f22d09aa1c98305c0cbda8db3cc227e26cadc6daf7e1eea54a954b52c2791407775785266870834e7e975691cea3f5e9befab24e4d7d95a3ce517ecff69c1ab52618440ba3ebbb85ada09a4a6be585ec8c9447b333c6e8b41dd7f0a99686ef84c2005812706ae18137d094d5f126567a27b5be23575a16e1a63928fdd036cb1554ef32bd449efd5bba64d12ed2858c94bce2a6d18cdb686ee67e71e41c6126aba766223483b92a5a2e3d63032759a0d16751f461f8d8e3ba9b08da043b6e76b722b875140324fca84e5303a1c95fd2e69cb3032bf25a8c2ff6a18897447e19a19c258ea5b8a1c17e8db256b6ae07ed02d9d17d63d44a03fb2cead88d804facaa16def296e1d2ac608375bf700e600950285fb0d613ee3fa7eb4a11c74a76824235208ee7fa2e4dd7c05cc9fba0f966f3b55073a63bbac6d2c013a53d475ed4ee8f7cb2a763ce201bdc7b83b1f1ff42fcc47267e073abf015d92a567c4d600bab1bbfcdc9d16d0150b93358aa02b185611b5cda01f06f7dec8d3d206fd1071cbf033e8a02093593349f077504aff7104ccd1ca3cce9e36077dddb93ee5c022cc459afe4938d0b1ac9f6e0b67187e82fd6f6ecc2882fd90734ede6831e8fe071fc6cc40cfaabf31631e80f790fdb5a02e98e379d3d937a67d81f90abbda4c08cc675c376b6eee82f94853b4c8790ae87ae256ef9970d05b4dab051bcc96e7530289526151a08744beaf5404dd34f242f84cb03ef050c8c77615fc2588c3569672a0af751e64c7407f229467bbb70674914740bcc10ed0b7835a3d22cda07b436ba3771b81ee2ceb8aec4c061d4bbcaef8b61174ace46065d2e204c471e33abf237c1e54a7aeee07739405cb0f9b2c41df7a3794892a419cfa179ccbbd80dfac11e1f95e782fc933e151d847d08153cf2f6c017d5ec9239eb3792bf073737af54a8883af797d7b1df451496bf26b5340c7779bb14d742b81ae4ef7b71d007df7696b7249633fe4a3549f960bf3399ac888af2ce8f0b2cfab5f5d5ad671e3cd753a6b60fee4e2c6d9c30d4fc56b8e457a30b7f357bd7bff32d8d32f4ab55b9e0376c6c830606ed56ddb915d013a56f6c46ece6ec8cfd2b95d2d4a30ef2b30bbd8141008fdc9e2d9454398bb0985dd0b3b09753653253391047c9561e6c75c6ec3bcd07c735508d4a1ebe0f1ae3c984772d07a9656435f52d0b1f3a5af24cc913ed3ce8a411f1477894bb705d6490e19f24d39425d8af95b45c21c4e32bd7a3475797ed5acb48706f92eb8cdade40cf96da566ff39c60f9f4753f56890171337c7e315a06b0be64e9deeb68238b6140a703f867ea9ffcf567588d723be9373df01e86bd67dba5ae3097dc0379fe44dc9f03be91fdf6b01badd2a5c7be026acb32a7412738439a177e96de23cc4d5797297a005f4134e1a13ae9e49f034a8985c82f959686c9072c908f8c959d082802ff535aaa6a783e17ded66e340e8fb5acf19f87b84413d1e3991e9b91afaa5eaea272250ff28eda8c225e8eb78cb5296dce1f7f45793fc65e02f03fffb0cb81676d82deb0619bb12f741d0ab9f76cc3c57079d75cd3f5d564a8089c6b864f6c75712483b5ccdb0a09440f549bc0fbd0a09d470c3c3a512744cfbe363defca04b262cb1dbc7413f6870ed89bd0aba2372a431e1e65702e5fa44d6a6ac61a2f4a09eb619d037559cf3b296cf40d78e8a05b7be06bd3eda7fa87f10f4975c9ee3bff0dedbe4e057e7e60864ab615137033a3b81b1682e21ca44132652370d40df753e79459c817da6af06eb1682be5bdfeac07fce9489aa932b030540c7cc0ccee7694d821e738defe3039dc66ad6de759c9789267333fb5f839e3c83340cec730954f3a9f1f726f0277be649561de8d2b7af943aa2c598a863a13ce604e8cb9715ada6766d04bad41772ce6635139dcbbf7ccbe70be8d1e4a2a44fa0d7e27a7c04e7e4984885e30eb37e09f8b1d1f5a51411e8629ff00f33d8e777083f2b0ff8cdf02ad25fe6514e6995fdad8d4ca4a7eae4730a74af6010775517d8d3e45a311bf406ec219b19813bd0afbcd6562986f8363e568e8f015ede07255fda0bf662fcd66869bf25d055d63efbe3b0be5d49935103df6f326fb2a581befe3e724b1941bc5a9cd2bc8f170964d0777ee71de8473a44077e0f42bf20664d4d9187782e301f787b81bda4b736fc92a013897717fedd0c7dce344fddbeef99c05bd8d5a93710efe153e5a352db40971f69be7302fa81dfc4d39078d08fc5d52b623b212f7bb89f547571411fc295a5e00b79e6faca7b7f7f01814eadbdd6200cebd22f99b87d843825693f0492a06ef68cc43d3f037a7747fe4fbd44a8b308654d9eb46a02fd9ad07f5e08fdc8bf261fda3f403ff43339607b14e8e805b77f4ca55f429c1af265ab40bf4b6a9717f042be579c3beeea25cb448fad5567d3d781be3e7262dd24e4dbb5edaab226d42117d35c3ee931f0706abbe614f411eda2b36d09d0bf386dfcf674052b13b5c9c58a6f58097d5870cbef9350c7551736f3f72e10c8c127b0cf13781b73ebaa8a043e2defec13cc81df45d9b564b59c46a8a367ae6b7ba13fb8f9c144fb12e4d3bce74d990bd40993b3be7415c42f8bf7aabcd602bd5d27edc4ba02eae58cc8d126d0e92f3fa65878c3fe8cccefc6ac500fd74b569ba4f9b5a3ac638d4a86a9c32843d349ba857304d5ff09dfbf1d74b571a5a6f9a63bc348ab4f4ba4d3731859877febaa641d41bf8e30639e3c1e4628e658eb35eb61d4f1dcf6cf1e8561247eeee95ee797c3e8e459ee783d1961cc4968f2616a0005e31a0dd5aecb069d563962200bf350d569a98917f6548c6bdbde9b4eff50b1498186a970b8d78f3ee5676b073dc2f813339107fa4792fb8ddd4ed03b0ce94e6e7fd011dd61ea8136f079fa9283ab6e11e8cfc636d6e5ff8b32f2188c2f7f603e771ccd86811ee465e431ab61fec778c1d55903ba9ce389bb5501ec532992dba2067ad37fe13a72031d64177c65e3923ce8c21e598950d0e11eabc5ec4f5f02bb32ea0604f8ad9fa3cd6adc0e3ad23d8c950afaa860554b63111fac77549cf801fa59963598f7cc3dd0317cf3f1c6a067caeef9f13f02ff0b54ddb31c309807a67b11bb40ff26d555d5d680eef3203e3bb2c3dc7166db408b02c45f4677cbdf0873c6acc92d136d3027f7cff01540a06badb826f454f680ae8cfbea177d05dedffcb2c203f49af7e48a1bcf3be1ffbe170e7da3809e0d8dd5fe596d0b7a59abddf735cc5715effde36d03fa55fd87df5173e02dbdb5393ab90afc340d0e60b2823e3c89097e027dec2a9922c301f6fcffb9985e037d44e719cb91b5b130e77590ffacfa00788e19e475f4049dd677b9cab50b742c7b665139f40d8add62ba27208f9dae6d8b6b80af0556dff04de6cbfe1f1eb0d6027e4b766cce85a710f570fdba43a01f636605ea80376261364105f2c7db56522808fd41ba536840cf69e0694856e022e84d7f1d1f8d5d60a75bf8a7fbc30b1067f6a5932aa0df83ce5edce16a0ffeec918a6b009d6ce5bce1480f0e7e65f4ac72043de85a75eefb6176d07f79975b7f1b83dd8723f1a7610e2dc9fce0fb0bfe4fc1576b2dd006f9425e0b1a37619eefba5b71bf21c45b969713f504747c5dd968350eba39d45e7df207f03ea24cc3196f21be5c3f2b61e039c9a1f6d9dd32d8f784d5c540e88b4c3a0afc0b59a8d827839615d2506f76e36ff02df07db770b14244db72bfe09f91930af97251643e33813c179df05a01736d8e2381a9b5a0f73b5d9fce6e06bfd5bff26cdd29027e6e5ba36917027513ac1f4087fe6769455bb8cd29f06b5a56eff55af8bf8057667d08f46fc4c0d4b421d4f342c86fffdd10afd59478b61bcce53de2df38d64dc1fedb6e47ff823e83c34e7fdb2fe8cf381ecb6eb90ffb745ffc59cd0dbf17218fd73f4d41777bf7279e4ca303bff2bc7b57031f4b8c576b63a1cebab7a5093bc253689777ad2dfc4efccb959bf28f52b1ff03504b03042d00000008000000210086c9dcf2ffffffffffffffff0c001400646f63756d656e742e6e707901001000ad0e0000000000007103000000000000d557c96edb30104daffd0a962860077053399b93003d15e8ad412f39144e2050342d13a64895a4921aaabfa23fdc194a967cf0125b288afa22ce98b3f07136febe7ff8faedfb9b93e793b237118edbde1de9fd2a86bd01e94d8df596e9d8d88940fe17a69c00be9bb15c00ddbfb83ebf1d9c0ec8921cfb7b5bd267619d349ade91f301a1197373a9d39a729ae56e663c9025f532132eacde336bd90296d49a1747410cbe40464b583a6165d8371e97483c4b2e829466192ee8244109a45ccec27f940641996aa67087b0d6d8a09733a584059e2e94824d25dd667bb87c1a90a32d2ae685e60b74ecf526cf3b9984ab9d4e253fcce44527931b702dc34520e82f2289365ccc4ed02f3bb9b309816efe5c75f2671f3cc343e1b9eee4ce5e780ef667b4c39f2dd78f09dd292f6f3ada3c2a336f3b1add04fdfe0a14edb6bae9ba3ac33bdc55f7e04ef71a3d0adfe1aed2f71aabc7010cd50f8a3c758b2cf726c35e04057f2aad98c40c7bd470747b338a4697d1d55984fb36349fd784f91a24ca9879c2f8bcee40a0740a1d092dc3179b31fd51088bad3084077a9742cb041a3c83463a81152d7426982bc04d2c205efc445fe9bd219fbf3d10634926326317f0f1567247a0ed13a617a476ff8c6258d1792e63ae0ae7a15da37ae4a1edbad75257642459903e4a097b4afa165a5a1f70e6c2c5b5aa38b52c9fc55680a0f3b1379ea9b21278f7e9913ed2e5f8f2fa2a8a32f7747a8abe1ea1b4520716b9d113b05c645b2d908fa4bb016e0aedb79a583f045752683f08b81e8dd0a0d2b201ae10990a869de67af88ce9b4250b5784f1265c1d4c557cdeecac4a6c20c7b4cd8d12e62a1566a69647154b449892d678859621a672616be4f1e0090be13793e90c4925b3b00b2315486da443dd51c8954ca0b7d265c0a9374817833e0e98c9e0c42ae2816f0a9f00eea87e8d0b0e49550d8f2b2e0681f4d57849d109104e21f81ce4422d1b8a663bf2b5676edb7173e4c02218d9a86b756aa0a5f9df0edc1699f6c42dafbde535deeabc756e1d74e2680880fdcb4bc6f4e026cb8d86806a025f4cea0481a7822920d8202af68e80a0c9339b8aea59b2ef59b1aac238d7873745c29c440768a88688626e42a2e02b649b1f5bfae85ff203c1aa6a7583caaa9b7d68bc0ef9dc2069fc0c929fc16ba9455799b4f95f6a2e27ebd03b6e7284bb2a47dc0aa1435206dae8d44026c70ec47053e86ecb3f504b01022d032d0000000800000021004112ed6d8c1d000070350000080000000000000000000000800100000000726f77732e6e7079504b01022d032d00000008000000210086c9dcf271030000ad0e00000c00000000000000000000008001c61d0000646f63756d656e742e6e7079504b0506000000000200020070000000752100000000');
INSERT INTO public.rootward_snapshots VALUES ('69ec893374e4', '\x504b03042d0000000800000021003bec6ed9ffffffffffffffff08001400726f77732e6e7079010010009034000000000000101d000000000000ed79f93f56ddf7be5244648e64aafb3666beef84b077a244c918a59e12227932561a24292144884c0d4207e1dca6c2d3232a1a94399159c950a654123ecbf7397fc1f7b7f7eb955ff6eb3ace5e7bad6bad7bef6baf136b6ebbcb62ef12b6936c67e59d5d7c9d7ce47565e4f58e68cb2bcbc81ff1f4f1f3713c7ed0d3c7d965f1f936470f5f1778eeebe6e8e502584183a92ca3a1a1a3a82c1320f3fff7c7cdc656f9ec625dfb1636365cf7df58d94ce10f14eea7f008852729fc8bc24b82ff9bcff5df58c94f61310a4b53589ec2aa14d6a2b03e858d29bc93c2361476a0b01385dd29ec43e1d3140ea2702885a3299c40e15b14cea4701e858b29fc0f859f52f835859b28dc41e13e0a0f537882c2331466bbf41f1f2bfe1b2bf9282c4a61290acb515885c21b29ac4761230a9b51d89ac2fb287c98c24729ec4d617f0a5fa0f0150a5fa3f00d0aa7513883c20f285c44e10a0a5753f815851b29dc4ee15e0a0f51789cc23f29bc4061cecbff8f97ca55ff8d78358525292c4b61650a3329bc99c25b296c4a612b0aefa5b02385dd28ec45e153140ea4700885a3281c4fe1540adfa3702e850b295c4ee12a0abfa4700385df53b887c29f293c46e11f149ea73047c87f7cf0fe3762110a4b50984ee10d14665058f7bf91edcfdf1f06fe30f03fc640e08b9e65bec504321afb2d20974e200bab75ad22af08d46aa52e5ed149a0e3ee71d5790a04baee7ae4d34309021de414233f4fdf475b83954c5b3710e8d6db61add1cb0452736f7f7ba689409a67d74e9d6511285c3b7cdcb2904086dcf22722c1ee31a72c89077a049a5e59d6f9f93081c4dd37c56e3b40a01b1cae5bb98b08e45eb3cf273f9e40c21ec7c4136f12c869a5a3facfe7045a5132575cd443a086bf8ef5f22dcd46c99ba5cfe5b7104851698dff7c4036b2fbbef7d7178d6ce462fca632c78f40f42c85c825810462ae2a0b2e00bf267b4d39871308c4652c51e5a04520a15dfb1aa65309941cfa2ef2f50702ed42a79257f711c8ac23c5bd95918daa9f2cc56576040a9e141f3ff19140355d2a77895902797819d91cba4ea0b9fc7f1a9cef13283360cdcfd95f046af69bfbb2e50481fc08f70bf7d711288127dff23dacf7f2687b7c36f0c86ec3f578b204d639d09c545c4920e3e3edef57fb10e876a75c126a23d0435bebb8a49d04fa6a71ea5322f8f756aada5c0478fc97473ee56d2881420eb9bffbe906fcaf0893d9a2412055f1a71ed6c0fbfbb0c289d42002bd72ea139aaf20d0fef5aefcbf1b097449bfef74e7da6c64907ff6f123a16c743df5c141df7e02fdb87fe3c2f6bde06fe9aa732b99047a1061a0787a178156ef48e2fe2e4ba0f86bfabcfa570864b785cdba1cf858eab1e97a367b367aba2e66d7e02d02d1dc5638ee3b49a02bcaf9a21b21ae6bf6ec72976b097462e05b63883181bedfdd3a73531ae2dcacbdd618e27fa85cbf56f2183c371f2ab809796e4fde7f20de9940da7a3b93ae1f27d0066b4e155161021dfde8ecd27c15fc89e46a697e46a0858dcbbf2f1f2690f2ccaa876ef7a01e2f1c97d4d0ce46e98ceda5e7260884150bd2ea4709c4bbcab8dbcc8340e6a6067405e065443bb822589340727e5adb586709f4a542744d2ef851905539980a71d98a9a5f9e7a4ba0bc8a62458c09b4c4c731854397408e43877285cb08d4cffdd550268540bae95cfe0a0c98af2cd875fb0281ae2a5d923abb96408da71efdf3e40681381b5fa6d6e681bf3cac2f7236043aab1b7b6c07d4e9960bfc5cb5dd042a2fddf3a507d6e3af7759be8e2050dcfe7f7f1a3810682d4dcc67df0c81526448b3cae9f7e8f4528e4331b47e746af8ed7a3eaf7e14119d4e18a07e647d4a439267b40fa52e5b26dc29d08ff67ad5dddbe2d28fd2c34f6f3625fa906fe2a5b479df3ee43f2ef729399c81930f7fbccc3ecac06d5a21afe3a718f853d3b51b07e498b8adb6df90b58a897bde4b6eedf8cdc0bf277b38380a19b8ca55e8282d838113061fabc87532b0e88b2a8fd84906565851bf71691303874dc87f38fe9c814bec4f7d09fdccc0f7bf6d71ae6032318ffa358bd5f30c8c227b8c3e2e30b0a0c104aa6f67e03d279d43fc849958523e385903ec70c4916b7a7b1978962f3cbfbf8381e31eb595c8bc83758ecce0d7730c3c56b7c1e4052f13270544587ce0676266a0bcfa08f8cb16bdf2bcbc163cb7e39ac6302fc3e9ced863184d1b2c7bde7d65e00a59a1ec9b60bf406496b969391357edd3bebf06e2faa5571fbad1988975530cd9366f66e2691dc3313d4926f698f92cb6e31103ab9ace3ff9017e868e96d9de79cfc08e1327b237a631b0c782bfc9b20f0c7c24333a55eb3bd83d96d031b7898975ea83ae7b6b825fbb5e94f3f7417c4dcc7f9d7998383bba7773081b131b7dfab4ce6525130b5c918f6ded67e0a4b1b05a9fb54c5cd7e611fc62968175ee677a1e03beaa2262b3d44780d79cd1520cff57d0f715498175925ad4efbd81bc24d95e0854007e2da44a57edfb07c6b26f11a3d510f731590f9b16060ece7898d6c6c9c4510907451e9b033fb79b0f1b319858e2aa88c11b58a7d692187806f632f80682eab898d860fa4d6005e4f3d74e87becec7b06e4cf0b25a4126ae50230f8bca327157f1dad459f09b632c2a46bf928107ea7fbbb225405e6cfecde56b007ed95576c582bf71fb0e563a7133b1c3f8486eb20913ff8a4e9f5aabcac4990eaa5f4b217f1cc78eb002399878a87bfd58b21a13d72eff7d2d0ceac248593a87b5583703255d66750cecf33a32d20ceaa4e4a760b80582750ba3ae9a027ffbe3768f6e043f2bfe65d71bf8087e6a8c6a3703bf16bac7ae1fddc1c4c3e53d4b64278077c722cd5878ae9369a8260976b27dd0838645ff94d43e4d013f25b977233e9543de8a47df3e966262ff26e5ab08fcf1b13f736a06e2af289c4db7ee666009cf11563fd44bc0fa3d26c432262ef1fb616d2acdc4aa03b7a278baa01e1fb3eb9d9f61e03a8f77626aee4c8cdefb855e1267e2236744327fbf606026fad190f803eae8a1bb3dfb10f0ae23daa4380eef33d51a99300e2707c6dc06ff3ceef43deb807586cdb2b72dd639dbfd867a36a8378f09bb6e4b582fca417c445008f2f8e7ef0f037f18f89f63a0a8cf29645d280d47ebf87acf56d170c4dfb62de58534bccb56352f7a3d1d0b8cbd521b1ba2e1929ee2cf6ad334ec58d62974ee2d0d57b1b9bcfdf68686db4eb24aede179d588bacbe4763a2e593a69335e41c3163cf31d4e6be93880e326fb67313a0e3e64a11bc047c7a69ea171b57d341c7c2538e8c9171a5618b93852cc41c7460576277a0ed171537c91c77b363a26770da40e8dd2f06c9ebeca9da7604f7dc581dc051a0e33b0b8f54a8b8eebee76efe9dc04ef05f7ebfa5ad3719c89928a3602fbd34d9bf2ade8d8e1b041c114f819bc43245e2a07fc1e2c17bff88c8603b4346438e0bdae962526bb676978a849f3daedf7341cb57074ea8e2c1d571dee0fd75c45c73aaa87b66ce0a2e3b63d8f6cce43fcebefd6daf297d1b0cef58cf0bf9a685820c3a420f7050dabfacff79a6fa06305f28df5577df07f4aa054db928e55131df38fc941dc0d97a48556809f5b0e5df482b8da4a2274bdbfd2305b4a81e97ee0a5a6ee9cf1872e1a7618903b6a3a023c9ecff5e0ff00bc72a0c801887f7a3a25ea7c0b0d0ff08fdf715d42c7033692baa21097e960b86154350df3dc081ae81da6e126351b3785fb342ce9e976e04422cce7ee19cc86b819b12fa40c45e97836173fc7de741ca6ddc7c3a907eb5a72b6a9c1baaeabcb77a4ced0f098eaadad6b212f35bd73591ccf8197b37dbdebdd81bf8f7d81291274ccd11157b0ef241df3cc87fc7881e9d822e992bc5b1dc49ff8e4d16438e4c73dba3b1fb0a9e773ecf4918639725a6e3c85fc183123b74b012f15535e7ac607c17fff93bf2694e93823ff72f910d44d946f8b4610ac6b61d8f9c02e0ce6d704c44b80bd8a643f197229d45fd0ce5d1b79211f7fcd4717aad2b168eed1f5edf260efd51dcfdf303f29e6845e07ac57a7d71b27210e7eed0bdc64a40979c8bfb87309e4c9e3265a316c0275c9d6b3f4143fc44ddeb0fece4dc7636fa66c7d3f41bc3a13067ebd349c713042fd08f8297965579619e43fae955b3e157e0f616daa9a0950b7a2b97b4383c18f9a75f58fc421af928174b909f047b2744fdcbb52b013b4867b07acc7102a6dde680ff5f577ca2903789f91ec67be638286d18e2d9c34b0231063ffae281ff296693d940e7e5870f35e1e81ba1e10d3313d3a0ef93f62735cfb1bd4c3f8ecf5f239786ec265f87714e45794e475853a14e5919cb530a7e3ffb98de68fc37f18f8c300dbe6f921e3d591349c79d52e69a5081dd3d94aab3d19747cc16ae2bc92121ddfbe3b6b7b023057d3e5d49065749cb06160e6da0dd817de3c596a759686f7d8bf4a9f82f3d023d3c68f990afb1f6fde6a61d817aa5a2d3f9cf6867d3cdbf69de243d80f431951b37be19c1c8fe7715e03fbff75fd155c8230461f8c1bce837d5fcf3b61452d8c0f2d5f86f5c37ed37e3ebead15ce5baf560db929383f0c09fe78782f23f26edf6b584f60e6944e31bc177c6ae311e337b01f15d31969b04f96286d7d7a0becb7ed6cd6895adc4f03544c0ff2c0be573e98a102e7dbacf034432513e6d97e5b270dfb5f52affe93eb5274ec7a464bea85339c8b2d774e6c7583d1989e6aae01fb5a8a58a7109c033a930cd56e389fdbb6d5cb0c74d330a99f7eefb10f0de7844ce53d8a00bf92ad06cf837f51fd126cd560cf68c5dd13a70ce07ca9e5b55f05fa63d699ebb73dac1fe0aea59f0c7187a94bcefc3d0f71e2c69efacf60f7d7a87cb219f8ada9927411744ad28e55569367e9388a165ed907e7b487f150dd9a8d30cabe189701fb43d5adcbf9f6c1392f1228eeb978def088175f6d84b8960755388dd1e05ee83e3e07f69b4ab3a43c7f825eb878de79339c73fe9c350f8320af3e4f69f73c802785c884c0afc0afc3b8426520c45bb2e2b69d0f9c633c52cd7d8942902f3d7ad814e8059f4b75c2cd709e907f1718aabc83f370ebcd59c142c83797f6ea55e934dca5fff5b467f3e2f91bbbb71ace97f5dc43434b3bc18f5c53c135368bfaa5357bf237e4d7e0536f00e4cb556e3b21023ac068a7576ec9393a462fc47dca7d618ca9ac346107fe5566523e252c9e336feb1cc11e23563ef8cb6e3a9e7e54f8adac0df8dc3fe7e60975d0f52566f317883f58f6c787ab706e5988db7d893a0479ab35283581fc2245c5037af5e0af59864335e8bb28c6678e07af219f21ee27fd9e41dea46ddaeda19e2b56eef214059e9ba4793c1916700eb60fd5d89643fd46d58af0c3f9b85e33a0732bf0c9a07d68dd047567e1fe32287dd1bec050e816f85d88fefef277a134d4d1f31ffb15209edb46bb6ebe045d90b4b7642eff2ee8ca8d0f5256f5809ee83ef7de12742c7c33acc8071d657ad052fa3c3c1f937adef60eea57f483976420f0e29f65ffeb039cb7929c4907e368a0775ecd17e8d9c29823dad10cfcffd9bafe30f08781ff3d06d60aceaeb6192391f4fe074a419f4954b495c3e2f50c89a6162477cfc06819aad060934022c1acb25517e248a4dfa57bc725964407a2d3178a2b48f438a76b90c9ce42016e2707834649d4ba51f8c6b75e1225eeb31c88982051f654a30bd73889d6ab86f3583d2151f1da359aaf2b4914551ab3beaa9c4475dd8181353f4874458a98111a21d13e993b13de5f49a462ba972b939f85ccd82d1f8871b290fcb651a7072b609d11347e6b8144cbf816944aec58e87de5c4fe5b5a2c142bf8b1bdac16d693cd60dab79168e8baf2f99793248a3ef3d368358c7c35b4961dd92442f5cd8dcf3e92e868a3998083180b2de8721cf21464a187730a7ab63a2cb4d6f17d9e723589323bbe1a9de363214d9fc4f3b16b59688f9b19b75b1f893667a79cb681f5f9a36f19dd59c342efe65f1512ad243a1da47bc6ff1e899a92f66be9011f0deac3de4ae22c14a76ea6ba598885b6edb3f24b84384df30e346c7f4fa25bcb4ef304ff265185431ae3f55d128d67591457b048b4a0c9b0e1e760a1b49bdd9c7f0d90e8a0b78ff2be57248af315cfee2b02be6f45a9cb16936840266caae625895253b6f4fcea2151f2c3bf7985be437c1593af0655594848e786389264a17d4f9f5aaa81bd70a74179f617303ff69aec1a88cfff4cd15c563b09df19a403469a4874cc2df05e05f89d2c55cdf384c9428cf262f74df22c64f8a6d4cef027896a6f1f1a101e023f96d5081c126021b965b5ea23c22cb423546824af814441c7d3b85beb49d4c12cdc32ff0beaa377eb19d93790dfef71cf351e93e81593af58b08e44c3356f925ec37a766fcd1f96e4015fd1f7ba38c0efa62f6addc47216520b3f67162fca423c4bf83530e44d3367e6dbe34dc023ea689859cd4217a70d3293785928dda5ccd807ec391e7af67b2e9f449e07dfde1c061eb7f70a3a387792a8fda6f81bce7e12798d70453602dfe34784428521cff91b39c595ca48d4ed9ce95b560079e06667e6439d5f363c7ab8e51d8976b5d913dd248984a27e4d3d6926d189c00803c35212a57bc84806823fef1d0dd23ca00ed7dd7d7c5e0aec8ff17c4cb8097697968d691c075ebe7dae2cfe09f32cfb1ae6eca06e5f67950517427d7c3a2c71ae829b852212947ca55007fa69fcf2ec424d3f32109d34b01019406c027d4cf58ffde8b3d678bbdfb57e747daf73367b513f7a38acb5518c6b0085182f33ab36ef479bada58e9f13e94785d707f47718d0f03f2d7cc143d0ef89515c63260e7d0eee9dbafa7c04e889b50db5d570bfbea07ab72702ce7107075e2d5fb8870b84dcbbead00efd2a1be6e3e84ad011896697af41bf87adf377da47d035a64dc5fccda01fc99ad781a741f7643cdce4a105fad0717679d17ab88f93f145b91c1da0efea87fde2412778b4b82d39ff0fe82765a5df6dbf603e57adeb5ae84b485e75537b0e7ac3f5a9cc6d931fb0ce2f93e76f41e7a83e3f31d70bfd913da9e7ea5e834ed179a36bafde05eba99cb1ce9b04ff569e9dc9fc17fccb8db73acb097a355a2cb602f4ba514a8c7c28e89e38f7fafe00d05543b712464ca09fa13041df6e087d1f813b21176ae05e10fc25c84003f44cc58f00dd6f83d057d03151ec7a057c34fad09dc0df28ebbf18151037f9e2497d4a12e816896f733f400fd679bdb96de20af1e678c6c5ee80f983957e9dc0471b4b3afb38c4d5c429bbc715c6e93563af8541371beddc35ea037db9213e1bab9faaa08bcd2cc402b782ae5fb8551d0dbaae6b9df3cee3eb8037b3aeba7435784fa83f4409fc0d586abad22f6651af2a4508421f43a1b3213d07fa4255aa74992bd067092e7e96fb7c14ee312d65f8cc8145fdd77f906f0bf02457247f940ef6ac4df9976c075dd6ac2e8d01cf7e50af755fe4e35551783ae8df80a539564370bfc86175b8af51a0435fee9ccb3ce40f09cc6b72839f01d93bbf7e7e00f9b3e98a0c04de9266482c6f0d7dabe774650e27c88bc845574ee0a9a9f461cc9217c0f78d181176e8bbc4bdf18eb82000fdc340f5a408d08fc1d397cf8566d0f0ed2281e695a0d3836d574bff82f706140a8d38c12f46750c390af9c8d8befbf663a8838cb7917eb68630ca0b3e9c857bd0c08a739d8f56423c1bbccd79215f46292f948e403f29477cd06f832bf471245a279e40dd38989ce65eeceb91737b5cbaa15f16e63598bf1ae299eefdd1940df34bdc78aa7e80fe76a87fbf63518f2aa42a8ccd80fe0e3389133085fb8fe3d6d29c3d900f9fe6be0de2901f0bee7d15cad0cf6b2bdbf871e80ce85951897c59e857a9b24d84dd803e67c9c3a106f902a893f41fe19b17fb6a1c8201baf0bb91dcee6d8781b7b834f48e07fa7dc1bc5f6ff13e81ba8c8b9abce00571244b8c7f83dfa18780f2ee2b1e70cf8b597772f02dc4c3ddeb140075ac1059311806bfabff3d85f0c7e33f0cfc61e043aa999227e8e4e35bde7593a0178cb2152b856649f454bf717701e882e0c69a33b44412a531252fb9800e19f20839309d46a29895dad21f401f0dccc79b8483febbbcc271abff37126db557685c00bd7da945387a09d8bd99ddf9bc708e44da2f340f863d2491bcdd885119e8862b8d5de5fd8bf3b1f57c0cac63ce265d6305fa2ad7bf2cc211f4e37d6d5d1369d019ae632ae6ff824eadd63bdd97a5c84236cac9cad9a09f9f7129296759b2503f88d63c787ed6d4d0880df4622cbbb4cf480789642705c37901ffe066ec3403bdb934335c8806fab28374be34033a5a91ede9ef9b5c2c3496c8efb8007ad824abd577a31ce05559d5c6cf48347ada8bef34e8e861a392393eb0dff17ead90de048932dc94d735826e2c2a7dd9b800bae7c9d7cfd7b41e81be0d4a5a929844a204a151a14f609f29f9ed5a07e87d83251d5b55415f9b3919decf83fb42b4b3b34819f8d5fed2383114ec09ef3ea8793e83446ddaece476d0f9844dcf60f14a16f22d1cdb7fb59b44abd40df9bb4157ca92f14f87ff813c9599e62c2148b4bcbe8e4e03fd9ce9f176bb0dd89db1b34a8f04bdd94988fd2e5ecf424a557dfd15301604f99474b2b1d08989daf581105755ab96fa1358e78ea17df012b8b7787bf4e5c547006fd18fd808d0dd6737c9daaf9261a124ce21fd470c16f29678e5d00bfa58fceb74c805d09f8e2fc4df9d833c85566889dd59c64297a395c50d7348f43c41a4c808eac396cf364607e2dbe257d6980bf7284b87b7ed6cf07f8dbc63d6519f48c46be135b007ea4b615bd10d0cf1f4562ca87d7e0bf6ec43e983a09347327f29ed936221ff4b6196d741df6f899d7cb86d270bddce9838f5529685ee0649f5b8c3bd68157ef5af35acf3d7d141dea4e7a0d3cf34d3c5210f6f866c2e9f045ece8c651e8f9c26d1c747deed96a07f9d8f26152bcec3d8bca16117c4ed59851259a0b37b7c8e7c3c0bfc89b1078f1d6b015dacfd73bb13f87d3c774abc18f46efe105d41ed26dc572a53b7c9417deb6ffcbea20af2633ae817e60fff5730bb73ab72290b7116d43ee5059e1f31dbfdd5a0fe46eedbbd93847c707f3beebe16fcac2c55d03c0cfadabb467f8674e940c9e67693f3b5fda8e3d8a5271ac20368a7c6a1bf08d0c997b6ef2fbe0f3a392ef510d78e927e542071c688b97200690adf5cc3053a393ede5da448ac1f7d2a1495bcf4743df6d91c55279048c393f6f3674f835e50f6b6bfd801e73ea9b2bdc5471bfac9f34a499b1ec1f99f66c75b0cfde21c5da1c99ff03d4c21f5f3fb21d01b25973be25ca09fb8de8aafbe0774104998eee1833e5ed5b649762fd02d02f6c20945a07b7dce65fa8bc2f32eb3dca78753a02f17a71882a06f5cb5e7e28227d871b0aa15ce023dae23defab10ef4a4ebfeb6072ebaa097d574745643ff4e20fe17e336e8aa00e72bcb7fc2f745236ef5eb57e1fbb3ff98c26416e86e1de543170fc2f754d1f6a90057e85faafeb6e5cb005ddd74cb5f3d70b13ff869b57d0ce8250fc9b9bc83c230064c976482ee438e37ccbf43bfb5a9fc589c19e8b12a439b5351d057cc110cde1b0ea3a8ba87e06e15f0ef76709a18c49144c6bf1e02fb39ed7750387cd774b52a20b416750e43e88e05e8cd303a8fb821f45f3936cc16beb282ef812cadf3364cd08fbdec96d741f74876572fe382be7070efd65bcfd7c1a8b8f7f9ca01d07dfc2f974b6f065eff9177b800f70e0f915b53fa11306fdd768b40d08fae82868f37431f74eccd652f73e0c13f50b1bae026f45785fd7e2e857b014793b79c4005c48b24fcacab211f65ff0e7dda06f3a7d5ce8db980eebceaa55ae70c7d6bdda13369e74177079b9e2c84ef9baa26dafb5b40c79560dd4f51e0c7edfdbcd58a1ea03b9df7aa08ed82f787e567faa0af1c659dd7bee912f87574c2c5c87e511fb724a9f6815f7fc9bb72bc04fdc6bfbc8f7b0ce208adb3d385feb84e5ae0cbef32306f6a8845c2f75153e9572e8720bf8c7476c1d7a0e77d7235738dbb21ffad418dbaa0ffd90e6d393602fafef637b7cee5a02f6fdfab667fb217eac9f664f92521f8bf57365b19f461ab4226b5f4e1fe35adb3f9f379e85bf36c732b5481fb4cd36ecbae34e8c396e0e89644a8c7ae031982a21f201fa16eeb46f743bd285b88a7c03aa60972c793b7405c8d824efbe0de966318119f027120c5bd4bcba19fefaf266fbe1fea4860dd8b9f628f215ff264d64832d4ebddd3ce51701f729c1546cfc06edda5c88f336510ffea9db1477321ee7aabd6a5ef200f4e1f7bfa6bc00ffedde9a818ea75bdd808ba07fa58ca3958d0735117dbbcfc9105b86ba9ab24f83fb435c370491ae4d54022e678f6227e72fa17d41b797950ba1efce3699d60dc857a1d5bb5ec9032dc03ff0f504b03042d00000008000000210099ca1175ffffffffffffffff0c001400646f63756d656e742e6e707901001000ad0e0000000000007203000000000000d557c96edb30104daffd0a962860077053399b93003d15e8ad412f39144e2050342d13a64895a4921aaabfa23fdc194a967cf0125b288afa22ce989c797c9c85fc7dfff0f5dbf73727cf27656f221cb7bd3bd2fb550c7b03d29b1aeb2dd3b1b11381fa2f4c39017a3763b900b97f717d7e3b381d902539f6f7b6a4cfc23a6934bd23e7034233e6e652a7b5e434cbddcc78104bea65265c18bd67d6b2050ca9352f8ec232f882182d61e8849561de785ca2f02cb908ab34cb70402709ae40c9e52cfc4769582853cd14ce10d61a1bec72a694b0a0d3855230a9a4db7c0f974f0372b447c5bcd07c81c05eeff2bc934b38dae954f2c35c5e7472b981d7321c0492fe229268c3c1ec24fdb2139c4d0c74c373d509cf3e7a8687d273dd09ce5e7a0ec633da8167cbf1634277cacb9b8e3e8fcaccdb8e4e3751bfbf0245bbbd6e3aaecef40e77d53d38d3bd4e8fe277b8abf4bdc6eb710443f583224fdd22cbbdc9b01741c19f4a2b2631c31e351cddde8ca2d165747516e1bc0dcde735e0d62851c6cc13c6e7750702a353e848e819bed88ce98f42586c85213c105d0a2d136440068d7402235ae84c3057004c2c205efc44acf4de90cfdf1e88b1241399b10bf8782bb923d0f609d30b52c33fa31856749ecb98abc27968d7681e75e8bbeeb5d415194916a48fab843d257d0b2dad0f3c73e1e2da549c5a96cf622b60a1f3b1379ea9b25af0eed3237da4cbf1e5f5551465eee9f414b11e61b432071eb9d113f05c645b3d908fa4bb036e0aedb7ba58df045752683f08bc1ecdd0a0b2b281ae10990a2e3bcdf1f019d3692b16ae08d79b707470abe2f3666655628338a66d6e9470af52e1ced4eaa8628908b7a4355da16588a95cd89a79dc78c242f8cd643a4351c92cccc24805511be9d076147225138856ba0c34f504e962b0c781331940ac221ef4a6f009f08ee6d7b40048aaeaf2b8d26210485f5d2f298280c529049f835ca8d786a2d95ef9da3db7edb8d97250118c6cb4b5da35c8d2fc6f1b6e8b4cbbe356d79ef29a6eb5df3ab70eda713404c2fee521637a7093e546434035812f267582c053c114106c10157baf8060c9339b8aea59b2ef59b1aac278af0f6f8a8439890068a886c8626e42a2e02b641b8e2d7df42fe140b2aa5addb0b2ea661f1ad4219f1b268d9f41f233782db5ec2a9336ff4bcde5649d7ac74d8e7457e5885b217448ca201b9d1ac8e4d8c1329c14badbf20f504b01022d032d0000000800000021003bec6ed9101d000090340000080000000000000000000000800100000000726f77732e6e7079504b01022d032d00000008000000210099ca117572030000ad0e00000c000000000000000000000080014a1d0000646f63756d656e742e6e7079504b0506000000000200020070000000fa2000000000');
SELECT pg_catalog.setval('public.rootward_answers_number_seq', 2, true);
SELECT pg_catalog.setval('public.rootward_feedback_number_seq', 1, true);
SELECT pg_catalog.setval('public.rootward_incidents_number_seq', 2, true);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_pkey PRIMARY KEY (version_id);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_version_name_key UNIQUE (version_name);
ALTER TABLE ONLY dbos.dbos_migrations
    ADD CONSTRAINT dbos_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY dbos.durable_object_state
    ADD CONSTRAINT durable_object_state_pkey PRIMARY KEY (application_name, object_name, object_id, key);
ALTER TABLE ONLY dbos.event_dispatch_kv
    ADD CONSTRAINT event_dispatch_kv_pkey PRIMARY KEY (service_name, workflow_fn_name, key);
ALTER TABLE ONLY dbos.external_objects
    ADD CONSTRAINT external_objects_pkey PRIMARY KEY (store_id, object_key);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_pkey PRIMARY KEY (message_uuid);
ALTER TABLE ONLY dbos.operation_outputs
    ADD CONSTRAINT operation_outputs_pkey PRIMARY KEY (workflow_uuid, function_id);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_name_key UNIQUE (name);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (queue_id);
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_pkey PRIMARY KEY (workflow_uuid, key, "offset");
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_pkey PRIMARY KEY (workflow_uuid, function_id, key);
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_pkey PRIMARY KEY (workflow_uuid, key);
ALTER TABLE ONLY dbos.workflow_input
    ADD CONSTRAINT workflow_input_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_output
    ADD CONSTRAINT workflow_output_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_pkey PRIMARY KEY (schedule_id);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_schedule_name_key UNIQUE (schedule_name);
ALTER TABLE ONLY dbos.workflow_status
    ADD CONSTRAINT workflow_status_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY public.rootward_answers
    ADD CONSTRAINT rootward_answers_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.rootward_deliveries
    ADD CONSTRAINT rootward_deliveries_pkey PRIMARY KEY (incident_id, exporter);
ALTER TABLE ONLY public.rootward_episodes
    ADD CONSTRAINT rootward_episodes_pkey PRIMARY KEY (fingerprint, starts_at_ms);
ALTER TABLE ONLY public.rootward_feedback
    ADD CONSTRAINT rootward_feedback_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.rootward_groups
    ADD CONSTRAINT rootward_groups_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.rootward_incidents
    ADD CONSTRAINT rootward_incidents_id_key UNIQUE (id);
ALTER TABLE ONLY public.rootward_incidents
    ADD CONSTRAINT rootward_incidents_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.rootward_listings
    ADD CONSTRAINT rootward_listings_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.rootward_models
    ADD CONSTRAINT rootward_models_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.rootward_periods
    ADD CONSTRAINT rootward_periods_pkey PRIMARY KEY (queue);
ALTER TABLE ONLY public.rootward_replicas
    ADD CONSTRAINT rootward_replicas_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.rootward_snapshots
    ADD CONSTRAINT rootward_snapshots_pkey PRIMARY KEY (incident_id);
CREATE INDEX idx_application_versions_owner_timestamp ON dbos.application_versions USING btree (application_name, version_timestamp DESC);
CREATE INDEX idx_application_versions_timestamp ON dbos.application_versions USING btree (version_timestamp DESC);
CREATE INDEX idx_external_objects_store_created_at ON dbos.external_objects USING btree (store_id, created_at);
CREATE INDEX idx_operation_outputs_completed_at_function_name_v2 ON dbos.operation_outputs USING btree (completed_at_epoch_ms, function_name) INCLUDE (application_name);
CREATE INDEX idx_operation_outputs_retention ON dbos.operation_outputs USING btree (retention_timestamp);
CREATE INDEX idx_workflow_input_retention ON dbos.workflow_input USING btree (retention_timestamp);
CREATE INDEX idx_workflow_output_retention ON dbos.workflow_output USING btree (retention_timestamp);
CREATE INDEX idx_workflow_status_archive_pending ON dbos.workflow_status USING btree (application_name, completed_at, workflow_uuid) WHERE (archive_pending IS TRUE);
CREATE INDEX idx_workflow_status_attributes ON dbos.workflow_status USING gin (attributes) WHERE (attributes IS NOT NULL);
CREATE INDEX idx_workflow_status_completed_at ON dbos.workflow_status USING btree (completed_at) WHERE (completed_at IS NOT NULL);
CREATE INDEX idx_workflow_status_deadline_v2 ON dbos.workflow_status USING btree (workflow_deadline_epoch_ms) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text, 'DELAYED'::text, 'SUSPENDED'::text])) AND (workflow_deadline_epoch_ms IS NOT NULL));
CREATE INDEX idx_workflow_status_delayed ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'DELAYED'::text);
CREATE INDEX idx_workflow_status_failed ON dbos.workflow_status USING btree (status, created_at) WHERE (status = ANY (ARRAY['ERROR'::text, 'CANCELLED'::text, 'MAX_RECOVERY_ATTEMPTS_EXCEEDED'::text]));
CREATE INDEX idx_workflow_status_forked_from ON dbos.workflow_status USING btree (forked_from) WHERE (forked_from IS NOT NULL);
CREATE INDEX idx_workflow_status_in_flight_v2 ON dbos.workflow_status USING btree (queue_name, status, priority, created_at) INCLUDE (application_name) WHERE (status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text]));
CREATE INDEX idx_workflow_status_object ON dbos.workflow_status USING btree (object_name, created_at) INCLUDE (application_name) WHERE (object_name IS NOT NULL);
CREATE INDEX idx_workflow_status_object_id ON dbos.workflow_status USING btree (object_id, created_at) INCLUDE (application_name) WHERE (object_id IS NOT NULL);
CREATE INDEX idx_workflow_status_parent_workflow_id ON dbos.workflow_status USING btree (parent_workflow_id) WHERE (parent_workflow_id IS NOT NULL);
CREATE INDEX idx_workflow_status_partition_dequeue_v3 ON dbos.workflow_status USING btree (queue_name, status, queue_partition_key, priority, created_at, workflow_uuid) INCLUDE (application_name) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text])) AND (queue_partition_key IS NOT NULL));
CREATE INDEX idx_workflow_status_pending ON dbos.workflow_status USING btree (created_at) WHERE (status = 'PENDING'::text);
CREATE INDEX idx_workflow_status_rate_limited ON dbos.workflow_status USING btree (queue_name, started_at_epoch_ms) WHERE (rate_limited = true);
CREATE INDEX idx_workflow_status_schedule_name ON dbos.workflow_status USING btree (schedule_name) WHERE (schedule_name IS NOT NULL);
CREATE INDEX idx_workflow_status_started_at ON dbos.workflow_status USING btree (started_at_epoch_ms) WHERE (started_at_epoch_ms IS NOT NULL);
CREATE INDEX idx_workflow_status_suspended ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'SUSPENDED'::text);
CREATE INDEX idx_workflow_topic ON dbos.notifications USING btree (destination_uuid, topic);
CREATE UNIQUE INDEX uq_application_versions_owner_version ON dbos.application_versions USING btree (application_name, version_name) WHERE (application_name IS NOT NULL);
CREATE UNIQUE INDEX uq_application_versions_unclaimed_version ON dbos.application_versions USING btree (version_name) WHERE (application_name IS NULL);
CREATE UNIQUE INDEX uq_workflow_status_dedup_id ON dbos.workflow_status USING btree (queue_name, deduplication_id) WHERE (deduplication_id IS NOT NULL);
CREATE INDEX workflow_status_created_at_index ON dbos.workflow_status USING btree (created_at);
CREATE INDEX ix_rootward_answers_incident_id ON public.rootward_answers USING btree (incident_id);
CREATE INDEX ix_rootward_episodes_ends_at ON public.rootward_episodes USING btree (ends_at);
CREATE INDEX ix_rootward_episodes_incident_id ON public.rootward_episodes USING btree (incident_id);
CREATE INDEX ix_rootward_feedback_incident_id ON public.rootward_feedback USING btree (incident_id);
CREATE INDEX ix_rootward_groups_incident_id ON public.rootward_groups USING btree (incident_id);
CREATE INDEX ix_rootward_incidents_grew_at ON public.rootward_incidents USING btree (grew_at);
CREATE INDEX ix_rootward_incidents_list ON public.rootward_incidents USING btree (merged_into, number, resolved_at, opened_at, id);
CREATE INDEX ix_rootward_incidents_merged_into ON public.rootward_incidents USING btree (merged_into);
CREATE INDEX ix_rootward_incidents_resolved_at ON public.rootward_incidents USING btree (resolved_at);
CREATE INDEX ix_rootward_incidents_waiting_since ON public.rootward_incidents USING btree (waiting_since);
CREATE INDEX ix_rootward_listings_outcome ON public.rootward_listings USING btree (outcome);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_destination_uuid_fkey FOREIGN KEY (destination_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_answers
    ADD CONSTRAINT rootward_answers_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_deliveries
    ADD CONSTRAINT rootward_deliveries_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_episodes
    ADD CONSTRAINT rootward_episodes_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_feedback
    ADD CONSTRAINT rootward_feedback_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_groups
    ADD CONSTRAINT rootward_groups_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_incidents
    ADD CONSTRAINT rootward_incidents_merged_into_fkey FOREIGN KEY (merged_into) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_listings
    ADD CONSTRAINT rootward_listings_number_fkey FOREIGN KEY (number) REFERENCES public.rootward_incidents(number) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_snapshots
    ADD CONSTRAINT rootward_snapshots_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
