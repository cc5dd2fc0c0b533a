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
ALTER TABLE ONLY public.rootward_incidents ALTER COLUMN number SET DEFAULT nextval('public.rootward_incidents_number_seq'::regclass);
INSERT INTO dbos.application_versions VALUES ('1a745404-3f97-47b7-a90f-ec000403d048', '1', 1798216465784, 1798216465784, 'rootward');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.operation_outputs VALUES ('18f48c62904d3685-d7c3d7f520f6', 1, 'handle', 'null', NULL, NULL, 1798216506392, 1798216506654, 'portable_json', 'rootward', 1798216506655);
INSERT INTO dbos.operation_outputs VALUES ('18f48c664b7885d5-d42d3d86dcf5', 1, 'handle', 'null', NULL, NULL, 1798216522308, 1798216522631, 'portable_json', 'rootward', 1798216522632);
INSERT INTO dbos.operation_outputs VALUES ('18f48c66641318fe-ba2d05075fc2', 1, 'handle', 'null', NULL, NULL, 1798216522785, 1798216522995, 'portable_json', 'rootward', 1798216523001);
INSERT INTO dbos.operation_outputs VALUES ('18f48c6663d24cfd-2f2718b4b733', 1, 'handle', 'null', NULL, NULL, 1798216522828, 1798216523048, 'portable_json', 'rootward', 1798216523050);
INSERT INTO dbos.operation_outputs VALUES ('18f48c6688c002fc-313cf3f21022', 1, 'handle', 'null', NULL, NULL, 1798216523388, 1798216523786, 'portable_json', 'rootward', 1798216523788);
INSERT INTO dbos.queues VALUES ('aec81a29-c484-40d4-8eda-3ae5786a3905', 'diagnose', NULL, 4, NULL, NULL, true, true, 3, 1798216465892, 1798216465840, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('e1cdf9ff-b96c-4087-b9e1-cb223aa15c66', 'publish-grafana', NULL, 4, NULL, NULL, true, true, 3, 1798216465970, 1798216465965, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('de7aa5db-8f10-4c36-81c7-cca627dfebdd', 'publish-slack', NULL, 4, NULL, NULL, true, true, 3, 1798216466024, 1798216466012, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('affb40dc-b496-4862-86d5-0a23469df8c1', 'housekeeping', NULL, 1, NULL, NULL, true, true, 15, 1798216466065, 1798216466064, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('986efe9b-a301-4ec8-a9d8-6f8e2de6aae5', 'cluster', NULL, 1, NULL, NULL, true, true, 15, 1798216466080, 1798216466078, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('2b12f23a-50c6-4902-8017-ded3e8fdbd3d', 'learn', NULL, 1, NULL, NULL, true, true, 15, 1798216466119, 1798216466113, 'rootward', 1, NULL, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('18f48c62904d3685-d7c3d7f520f6', '{"namedArgs":{},"positionalArgs":["housekeeping",{}]}', 1798216506192);
INSERT INTO dbos.workflow_input VALUES ('18f48c664b7885d5-d42d3d86dcf5', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"74d8e078764d","turn":1,"step":0,"retry":0}]}', 1798216522212);
INSERT INTO dbos.workflow_input VALUES ('18f48c6663d24cfd-2f2718b4b733', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"74d8e078764d","retry":0}]}', 1798216522621);
INSERT INTO dbos.workflow_input VALUES ('18f48c66641318fe-ba2d05075fc2', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"74d8e078764d","retry":0}]}', 1798216522623);
INSERT INTO dbos.workflow_input VALUES ('18f48c666480732e-9c2c8b454be6', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"74d8e078764d","turn":2,"step":1,"retry":0}]}', 1798216522630);
INSERT INTO dbos.workflow_input VALUES ('18f48c6679def54b-002feee1b45a', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"74d8e078764d","retry":1}]}', 1798216522994);
INSERT INTO dbos.workflow_input VALUES ('18f48c6688c002fc-313cf3f21022', '{"namedArgs":{},"positionalArgs":["diagnose",{"incident_id":"dd80fb584417","turn":1,"step":0,"retry":0}]}', 1798216523241);
INSERT INTO dbos.workflow_input VALUES ('18f48c66a70b50ca-36021d0f4207', '{"namedArgs":{},"positionalArgs":["publish-grafana",{"incident_id":"74d8e078764d","retry":0}]}', 1798216523759);
INSERT INTO dbos.workflow_input VALUES ('18f48c66a7e291e8-de464471fa7d', '{"namedArgs":{},"positionalArgs":["publish-slack",{"incident_id":"74d8e078764d","retry":0}]}', 1798216523768);
INSERT INTO dbos.workflow_output VALUES ('18f48c62904d3685-d7c3d7f520f6', 'null', NULL, 1798216506665);
INSERT INTO dbos.workflow_output VALUES ('18f48c664b7885d5-d42d3d86dcf5', 'null', NULL, 1798216522651);
INSERT INTO dbos.workflow_output VALUES ('18f48c66641318fe-ba2d05075fc2', 'null', NULL, 1798216523002);
INSERT INTO dbos.workflow_output VALUES ('18f48c6663d24cfd-2f2718b4b733', 'null', NULL, 1798216523059);
INSERT INTO dbos.workflow_output VALUES ('18f48c6688c002fc-313cf3f21022', 'null', NULL, 1798216523793);
INSERT INTO dbos.workflow_status VALUES ('18f48c62904d3685-d7c3d7f520f6', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'f751633328a62d89', 1798216506185, 1798216506665, '1', NULL, NULL, NULL, 1, 'housekeeping', NULL, NULL, NULL, 1798216506316, NULL, 0, 'housekeeping', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216506665, 'null', NULL, NULL, false, 'rootward', 'ee521d0e-25cd-44ea-84f9-77f80c3aec3a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c666480732e-9c2c8b454be6', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798216522629, 1798216522629, '1', NULL, NULL, NULL, 0, 'diagnose', NULL, NULL, NULL, NULL, NULL, 0, '74d8e078764d', NULL, NULL, NULL, 'portable_json', 1798217122628, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '1715cf0a-04ae-4bbd-a689-90ebab7d7877', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c664b7885d5-d42d3d86dcf5', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'f751633328a62d89', 1798216522209, 1798216522651, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798216522285, NULL, 0, '74d8e078764d', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216522651, 'null', NULL, NULL, false, 'rootward', '79ac3d13-4ba4-4d0c-aa88-f143c251a98e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6679def54b-002feee1b45a', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798216522988, 1798216522988, '1', NULL, NULL, NULL, 0, 'publish-slack', NULL, NULL, NULL, NULL, NULL, 0, '74d8e078764d', NULL, NULL, NULL, 'portable_json', 1798216524024, false, false, NULL, 'null', NULL, NULL, false, 'rootward', 'bf4c34f0-c39d-4d87-8fef-83a62e1df1b0', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c66641318fe-ba2d05075fc2', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'f751633328a62d89', 1798216522622, 1798216523002, '1', NULL, NULL, NULL, 1, 'publish-slack', NULL, NULL, NULL, 1798216522692, NULL, 0, '74d8e078764d', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216523002, 'null', NULL, NULL, false, 'rootward', 'a7eb4b35-ec8e-4aa0-8c92-4dd19c5d5975', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6663d24cfd-2f2718b4b733', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'f751633328a62d89', 1798216522618, 1798216523059, '1', NULL, NULL, NULL, 1, 'publish-grafana', NULL, NULL, NULL, 1798216522741, NULL, 0, '74d8e078764d', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216523059, 'null', NULL, NULL, false, 'rootward', '644f586b-dbcb-44f9-a113-026a3d5de0ef', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c66a70b50ca-36021d0f4207', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798216523753, 1798216523753, '1', NULL, NULL, NULL, 0, 'publish-grafana', NULL, NULL, NULL, NULL, NULL, 0, '74d8e078764d', NULL, NULL, NULL, 'portable_json', 1798216524086, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '5402fd5e-06db-4277-999a-1d936e7da751', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c66a7e291e8-de464471fa7d', 'DELAYED', 'job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798216523760, 1798216523760, '1', NULL, NULL, NULL, 0, 'publish-slack', NULL, NULL, NULL, NULL, NULL, 0, '74d8e078764d', NULL, NULL, NULL, 'portable_json', 1798216524100, false, false, NULL, 'null', NULL, NULL, false, 'rootward', '358050ce-df6a-484e-9ff4-32557fbb089a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('18f48c6688c002fc-313cf3f21022', 'SUCCESS', 'job', NULL, NULL, NULL, NULL, NULL, NULL, 'f751633328a62d89', 1798216523237, 1798216523793, '1', NULL, NULL, NULL, 1, 'diagnose', NULL, NULL, NULL, 1798216523351, NULL, 0, 'dd80fb584417', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798216523793, 'null', NULL, NULL, false, 'rootward', '3b498fed-ccfd-4518-ad4c-13b2b304589b', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.rootward_deliveries VALUES ('74d8e078764d', 'slack', 0, '{}', 1, '"Slack could not be reached: RemoteDisconnected. If this lasts, check the URL and the network."', 1798216522.9724452);
INSERT INTO public.rootward_deliveries VALUES ('74d8e078764d', 'grafana', 2, '{"rootward": {"id": 1, "digest": "bc0383852fac1fc9"}}', 0, NULL, 1798216523.0420578);
INSERT INTO public.rootward_episodes VALUES ('web0', 1798216395000, '74d8e078764d', 1798216522.1730425, NULL, false, '{"fingerprint":"web0","status":"firing","labels":{"alertname":"HighLatency","service":"web0"},"annotations":{"summary":"web0 is slow"},"starts_at":"2026-12-25T16:33:15Z","ends_at":null,"generator_url":""}');
INSERT INTO public.rootward_episodes VALUES ('web1', 1798216395000, 'dd80fb584417', 1798216523.2108765, 1798216425, false, '{"fingerprint":"web1","status":"resolved","labels":{"alertname":"HighLatency","service":"web1"},"annotations":{"summary":"web1 is slow"},"starts_at":"2026-12-25T16:33:15Z","ends_at":"2026-12-25T16:33:45Z","generator_url":""}');
INSERT INTO public.rootward_groups VALUES ('d03197e50f74be79dfd8b68402c42ba8bc2d92d719a3ef9913fdc6d4e86513e5', '74d8e078764d', '"rootward"', '{"team": "web0"}');
INSERT INTO public.rootward_groups VALUES ('a98ee2f6557409d8c9f2ea697b8c807deb2b326bf08283a84ebb1338fcc26662', '74d8e078764d', '"rootward"', '{"team": "web1"}');
INSERT INTO public.rootward_incidents VALUES (1, '74d8e078764d', 1798216522.1730425, 1798216523.6586692, NULL, NULL, NULL, 0, 3, 1798216523.739028, 2, 0, NULL, '{"verdict":"cause","summary":"db is slow since 16:29 UTC; web0 waits on it.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-25T16:29:52Z","confidence":0.96,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 596 ms at 16:29 UTC."},{"method":"easyrca","text":"It calls no other known service."},{"method":"sac-dtw","text":"The latency of web0 rose from 70 ms to 616 ms at 16:29 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042789169049320785,"normal_high":0.05834339157841159}}],"path":["db","web0"],"symptom":{"service":"web0","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05989113754791723,"normal_high":0.0816619696389735},"cleared":[{"service":"web0","namespace":null,"reason":"The latency of web0 rose from 70 ms to 616 ms at 16:29 UTC, but that is because the latency of db rose from 50 ms to 596 ms at 16:29 UTC."}],"graph":{"source":"service-graph","calls":[["web0","db"]]},"gaps":["No CPU or memory metrics for any service."]}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-25T16:29:52Z","confidence":0.96,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.042789169049320785,"normal_high":0.05834339157841159}}],"path":[],"symptom":null,"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[]}', NULL);
INSERT INTO public.rootward_incidents VALUES (2, 'dd80fb584417', 1798216523.2108765, 1798216523.2108765, 1798216425, '74d8e078764d', 'merged', 0, 4, 1798216523.7375789, 1, 1, NULL, '{"verdict":"cause","summary":"db is slow since 16:29 UTC; web1 waits on it.","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-25T16:29:45Z","confidence":0.96,"slice":{},"kpi_cluster":null,"evidence":[{"method":"sac-dtw","text":"The latency of db rose from 50 ms to 575 ms at 16:29 UTC."},{"method":"easyrca","text":"It calls no other known service."},{"method":"sac-dtw","text":"The latency of web1 rose from 69.9 ms to 595 ms at 16:29 UTC, in step with it."}],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04278231890892676,"normal_high":0.05833011395948717}}],"path":["db","web1"],"symptom":{"service":"web1","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.05988703312616284,"normal_high":0.08165038080204208},"cleared":[{"service":"web1","namespace":null,"reason":"The latency of web1 rose from 69.9 ms to 595 ms at 16:29 UTC, but that is because the latency of db rose from 50 ms to 575 ms at 16:29 UTC."}],"graph":{"source":"service-graph","calls":[["web1","db"]]},"gaps":["No CPU or memory metrics for any service."]}', '{"verdict":"cause","summary":"","suspects":[{"kind":"service","service":"db","namespace":null,"signal":"latency","onset":"2026-12-25T16:29:45Z","confidence":0.96,"slice":{},"kpi_cluster":null,"evidence":[],"change":null,"reading":{"service":"db","namespace":null,"signal":"latency","caller":null,"caller_namespace":null,"normal_low":0.04278231890892676,"normal_high":0.05833011395948717}}],"path":[],"symptom":null,"cleared":[],"graph":{"source":"none","calls":[]},"gaps":[]}', '{"kind":"fault","service":"db","namespace":null,"fault":"an index was dropped","began":null}');
INSERT INTO public.rootward_models VALUES ('kpi_clusters', 1798216467.795262, '\x789cab562a4b2d2acecccf53b232d4512a494c2f56b28a8ed5514a4ecd2b29cacf4c0172ab6b75948a524b328b5253209ccce2e25218bb28a3b2242317aa292735b1282f35253eb104689ab9a58591a1998999b99eb9a5692d003fff21fc789c030000000001');
INSERT INTO public.rootward_periods VALUES ('cluster', 1798156800);
INSERT INTO public.rootward_periods VALUES ('learn', 1798156800);
INSERT INTO public.rootward_periods VALUES ('housekeeping', 1798216500);
INSERT INTO public.rootward_replicas VALUES ('f751633328a62d89', 'vm', 60);
INSERT INTO public.rootward_schema VALUES (1);
INSERT INTO public.rootward_snapshots VALUES ('74d8e078764d', '\x504b03042d0000000800000021009860ba38ffffffffffffffff08001400726f77732e6e707901001000d0220000000000001c13000000000000ed97f93f94ebffc787722249886c45664a224b334e2a5c77d9524ac5e884c8ae48a2ac51a47224e5584e9488d03d5adcd34235b24465ab8ea28d490649a10c8a2c9fb7efb9fe82ef8fe7d1fc723d9ed77dddefe5f5be3cbcee942deccd5b778ad04268919a9e5ec11e419a6bd4358dbd8d3475d435bdf7071d0c720b70dd1fe4e935bd6fe9e61fec05fbc1be6e815ec0cb56eba81bac5ca9a5a31ea5fefffccdd63ea9609557ff769df6c9f42dffae0a0e987761f6c2ec8ff920e648ccc7302760fe0b7306e64b98af602ec65c82b91cf323cc4f3137636ec3dc89f90b6621e69f98452fff5f1f0ab3ff5dd365302b6156c7bc0cb31ee655984d315b62de8c998dd919b327663fccc1982330c762fe137332e6739873301762be81f90ee607986b3037627e89b915b300f367cc8398c7308be4ffab87c4bf6bfa3ccc8a98d5306b62d6c5fc3b6613cc16986d30db6376c2ec81792fe620cce1986330c7633e8bf96fccd9980b305fc77c1b7319e66acc0d985f607e87b903732fe66f984731d30afed543fcdf355d1af302cc8b302fc5bc02b3216663cce6983761b6c3ec88d91df31ecc073087613e8af924e63398d3315fc49c8ff91ae65b9879981f62aec7dc34bdd27efd7e29f04b81ff8c02bee12b46b3ef9188171025748a22d1b2b9a1aa89b338e8c7aa05df4f1492e8b71f2fcedd5d48a23f961ce73f1725d1c324e56b014624baf1f27241ad05893627086b0c73a6dff3f8d6f29244b9814619bd8fe1bdbc9bc2dfbe90686385ecdcc10012a9ea24a57922121d1a4e11ffd39b445a5f33be04c590e8f1bbd009d37a1245b117a9de3d01efd5afbfe3554da29fef8ef78740fe93718fd9cdf61c54e9f169cf89361259156e123cee2251a2cb5587c56739a8f1e57a3de3df38e8bef882aa296b1231f4ba6ae302a18e0a83dbdc67247a12a1272c892091f596d488a7db48e4bf4d38b1aa9c4492ee9747f34e435e79993b615f49f42e3cedea6c650ed23c6866ff4c824417bce5b5b7897390e3de3af7cd9fa06e05614d8c228946d1c550f65b889bf6fc999e16070d1cb9d91fb283440f225eef3c3c7905194934684cf49068757793df8632128dbcd7dcf843482293b4b640d94e12ed4edda7a3114e22b38826bbfe6e12b9cc3ff8525985446b583d35692e240a58193b920775ff95aff1e95e2289eeea6c2d135f4022858915f7b37449e4e4e27bcb1df623156e1e8a3b4f225f7fb95b45a0fb729f32bbc91a12d16f243a94d2382840bdb7d24f89837ef217f77436437eaf955aa90624fa73c6995d42e8efcb3109c37bc741cf2a616bb90c89fa1fa9bee0549168c6f3fe833cd0433a7aee73c9351cd49c5c77e79025895eff3e47742ec48db518b7286a2451f5abc9820c98f37af521e39f33609e2a5e3e9650ff45a5fe3fb49f9268fc4bb1fc431f98c7a2df75944349a4d36d15556843a2b78669ff749893a84ed0b7f1b12a89c212ac52591e241af056dc6904f175ad73b5542e90a8f7db2d258d2b249a29d5b8ba50858364ef171f76794d227ba9de9aa137248adebea7bd5b07cec9bdd6ef712651192dd7e0e0611215eca97c2484556ec0dceef37e121917fa8e2441bc27bf0f1c4f94e4a0fc3c97053d3faf20d9ed950eeb40c7ef92cef5c5c760ae7e2339332998c3d9ae50557b12ad3ab4fd82710a89b4cfae9d693c8b44ee739f1fb19d24d187a4bf95e44037658b5a63e52524aadcc0af909f807e2db88c26a83f26dcf1840b9744dd3e7b79860f48b42b604848332651d346c9bf76bb715062b6f4ced4e20ef46ccfacea1863017a32e69fa850284017066669c6cd1720d7f4915a8ff71da8a4fc91a7f252010af18eed513017a0ad53a76e06e776a00bb2798e4e7b3ad095a3a5fc91b502d4fbfaed54eb6601d2fd66d8131224405fdccbf3b87416a16391d96c3fc524e44eef2d59d1c0243a152e9eed1465119e84acc4e40216b186a7f6b7be1e8b683ca764f4a882491c7efd716ded7b26919ea5a04bee611132dd0e019d8f98c4c5aab55dbc6c2691b6b0398bcd67123f7893ae6bda98848c57afca3fe34ca2f108ef969a9049c433b769cc686512e6bbd771059f99c440ea4dd59f3416413b6599d3a7cc2278a38122d45c16b159fcd0f0d555107fdc763e8fc724f89b2bb68ba9b3883065f9be42393857b3f8c5c4521631405f256e92cb24945fb938aad73309ded5150a2a0b5984b788e215cd1e26c15972b766a49d49b0d51fe612d0274766dbd99d4c169139e2bcdfab8349789738993067c2f9d8f47aa32d2cc2fcb2f3ab292558f53d9b17fe0675ad8edda1df0d75fbc97ccaef6412995a3af593d05fe681c8e3f7e13cffeffc9b2dfb5904b3c760a860058b887731f07186fac3de7e1b953184fd5a8f2037e8d37cef229f38d0953fb1ca347e9249f43fb8df3a05e799853606698f4107f2a4c005f6f92aad9b7df5a1beb1805d97c6204ffd8b1f1ad3f5a4e71f8b390875c46df3a1b1a0dea1e0f431a82f4ccdda43498c4534f02db24f463009874bfcbcda10a87bb7a247f928f4d7be6aaf5813f4bf63c1a8b8248bd06877e82d3662110eec1b29e17360ae110fd55ede6112b4a41613bf419897dd9a921078cebefdddc463baee8a8acdf460a8735fabfbaab3a05fdd4c2b1b1388afd1dd1b0df3e005bfbeed89a0be041b220dee45d801e355dca7504768d2995da02b33cd7416ff00e4bde56792920ff1cf9009a7ee42bef49ab2dae97e5f5de184a9409c57a7c3fab741de72b78e6c57d0f16d87db832126a131a620316903734e3ff93a5706ea7e6cd25b3403f26f288e93be057a6c4f8ddc37ad2ba95edc53cb2498b7ff888a8479d1ce5a3dd909faf0cc6e3fdb00f797fdad90945802e70cd3b774c1bd6699051c986c067d3533b4ca5e814e17c8e7c269ddade5b49def419c9fbb9baae13c536d5fbc0ddcc3810e03c5671b215e2891d95e08f7acebdc477f5516c1d9a01f20077998f2870a22aaa0ff8184c31ab2a0c717cf3a2ff87b62ba725e0e3f80be25ca584fd4a6e772fe6c21b07969d6602c9c1b883ef13d05ee236dded4e2f263700f8214df8a95403da2393392a7e3efd5a51c4177a65a057119facdcc4a6595c13de76c37ef5ebd06de136f8eb69686f5d7ef9702bf14f8cf2810d85610386f218360d8afcc0ebb4c277c4bc342e95d7462bf4d7fafab288330bf907c3f64924ea435eedd9fe9c7208adae815b2249dd06eb10c90653360f50957b36210eca95dc6a70fd38964abf8bb3d6fe8049b6310bae9019dc8e4dff5d87a9d4edc344c8871794f276897aaa395e6415c91ccacbc577482cfac8aaa52631034359e73bc1283081d0f6ddfa8c520f8764a747f49d877d0fdeba506e435922f74eba513a123da722744803f5dd5de3304f1f5aedd5358cb2098ee9edfb276d089f8dce577a23ae88486ac52672be461b2971af9e9407df95d411963509776be89c6320631b072f5d87c4778fef8534443199d28b2149fd49b057905ea4b69bf3308efc12dba0f6c20cfe5ed31fbf5603fcbb5b1e407c41fd70bffde4e27785a1f3f643b33088d8a1d55b5a7e17ce6d9b039e1d0d7db5b6acf3fd189c654d1945e15c8ebb33677fd1206115f5cd026b6944164ae3bfcfbf587a083a87da0eb5c785eb9a861840e75d86d31dee148279837b3fd2667320819f9f719374057dea63a87b5cf215ea2e69905a09f7740f9be8776744246ea895d8f19e4db6d9535640bfdfc5670f6231fea9b131b22bb15ced3ea9bb786401c197bb1eecfa0730c2153980df1518dde8b5ad0516df578ac05d453595b570beff177ca9ac6f5c07e8a54ce1b989f77c29fba8b16405feef42fdf1b615fcf31d97f27f4e1b99eae1b073a92b33d5cb6407cb77dd7e515e05cecc0c0651ae8347ca52d0874a2d1f2a4b7b5c1bac1736e37cc217efc9c22bf0afa542b3790ba442706dcdd5ad2619e8de32985dd109f2708f0e6c0bcd951d9e9aefe700f54669a09cda17fe9c72aa32b217ec2e0e0e74d90eff89ca4a5705ff8d7126feca882f90ff71c4fdb076ba5a5cf22c8cf2e9b10a86d853c9b86aa8f427cef4769f75862708f9629b629401ce67d769aa334e8654a3b91ac09f1058155534fe884b9cee3eb2a49d0d7709feca9450ca2f1e8d571894ae0b44e81953d9cef9517a3e0bda291f91af96e10af3d59672b9ce3d94a7ac532600ec6659c9c19d0a7fd77ae24dce381882d9f53055057f3c6dd45705f061c364c19c35c35441d48a9d970eec75194f20fe86a6b98ba6dfabef0644bedbe800ef7237c13d3e0bcb72ca71cf2c797464aee57877805fb32f5a2607e669bfc0e72a7f5b50d12444feba7d95fed0bcf5beec55818425dbf7ebf14f8a5c07f4681adb25f591de25cb48cb3aadeb386424ab7ba172b597251fabba77d97ba2814f2f0756f763685d4ce39be4d4ea6905152d8444b1e85bca642456e732874914a92b2a8a3d0f29c6ffb43d4e1bdb8916af10f146aea1bee6c11e5a214e25cb0762385546c76eb4b96536854684e897ca6908bff9284c6360a49bb87be9157e5a29fdd2566db6670d19fca86faabe1bdb6ce8ab586c0d57dad4d9f5db8686996e28b57125c74c1b461ddc1995c14e739e8b23b948b88d0d9af76cce2229f06ffcae2060a253b5a5af93ea5d064f3c28c75342e2ab2ca54cb867ca85ab658219742654eb2ac10292e4a5a5662fd773b85e8eba2181fc4b8684c47c6da49878b3a6e49a8d45ca6505bb15f979e3e17ed18939f1b3e0ef5c7748a8c9fa2d079118dad31509f705144cbd41a2eaae873ad9fa8a7d082459adfdc532914d73d75ff19d449b4e85f74823c76656d3e664c2e72aa897a562acd454a1b223e35bca150675c6088930217ad2bca69b37d4021896b533cf5520a4d9dfcbac95648a1acfd528bf7bca550c3f0463b399242277df7b976dda4d085d583bb57c25caa8284ab92a1af97f2872796cee522b59634233d784fa559d1454c0e74e7f7fa10065c14e8a6ed9c3149a1fabcfaef6da08fc613d11d4c58633dc71403be5248ecfa50c7fc220a894804e93bc03d58e8b832e0a332179d7e55b0646c3d1731967f9665829e5e1fafde9117019d92c44ce7407fb9a7b61e0f823c432fba1df8572994c2ae693f5c4521b7ed73ae9f9aa2d0a2853d678f96409f16cbc416375188357149c7b796422be6da7569dda6d09a6069e934e8a7f7daf9b099ad140aeffef6a1578b8b72e42efd6c18a4d09668d50bcdbd145ac68f55bc0bf5bc3bf94157ad9b42568f5cf73acde7a2c5e79ca9fabb14123e8ce88e86bc0ae78f4fcc1ca1507bb07981d10b0ac51ffbd9b5f11185f496fd70b68778cac9aca67f8cb9c8764ca176f02885d467857c3cf59e428562652f757a28946078a092e8a39075869691e6430ad146dabfd6c0bd962ce7b79e28a0508f7c3feb09e82c1c72d985fea1d0bcc59a6522f077a073b3c5a00674b0d594727d66c545a249f919b950678076f7b5539d507fe46aa129dc8fded623be6e665c249ed83b95fe87004556ca2bcab40a508ded65eb18cb4e6414c5174a950850baa0b0e8fc1101ea8cd5d479ff4880863fc5bcd5f92840aa1f62e4552d04687c5768d2add902f4fec389f8a76d0244083ed65ffc2c40fe7f3ddc68a9d089e85652fe7bc0175db9fd3c44157c5be79baf832ee01f3a8c2e063b900c62bfa32e5d04fe8ffb7dfd245c3173092163d6532a210ebea3d675f571f0c103de83134de0078c7547330dc0f736fbad7f7af50ff0357c43860ef8dc9b59aa97b79f00bf742a6a337d3bf8a82bf9ad13f5e063f4a5ef4ffb3a76768a743bf80c5ace42e95972f03ca3b8d81bfc3fedd876531df05b99c7e5de7f5d0efb5f1c9a54c19764a64a992c049fe7ad1221b5f93bf82973ad0575e07b8afefeb67b701cfc8bcd8dbd2dd08ff776f7f38bc0779b2754e4aabf03ffbd3eff73d50bf095fbe8d1c9cae093cc8ede373d07fee667a4d729f0671a3f4cbf9f8138034b6596d916415d77fbb23ca01e1ebafbd5d00dfc4fd081b75fa7fd5a5e5be5911aa8831e199e2005fe6ff18f8958f04ffc9d432689e08f998647e9151110477d67e928f82b9eb4ff4c77f0d3b4eb7d517d77a0be59b6c34b204e63b57fe50af0fbec8c7d3a07ab215ecd9ed66e19387fed9cdd9b09c89728d94907ff9ff9a943711ee8af919972a9770ee8c0fc6bd730f85d7346cafdf3d03feddcfc9311f03c3ef5437d06f837efa74f1573a6f5dd49e8ef9ace637cbbf45420ecf7fa0e8be942bedb0fd28c2a408f3bc7b225c067d2aa45229f821f67b327459e01f387ad3d6f1bc37bad83fb1e42fd8ded4f46ed8ec2f9e893d6667590f70967e5bd7ea87785d2bc63f03d4133bf6ae0b40d74e8aa7bdf2801be53f1871713fc22bf59d2ecc04678ee6b5964027d790f7606eda2e0bba680135c01df5fdea6ec0ddbc00717f573850e30ffa2f456c711b827e697fbfaac4157dee707c9753017fef189f816d02174ad406bf6287c6790399a978ae1fc2397ecb041a8ab37bdc404e66aee59ebb7fc10f4133867a5f715f0a15f9cf91f7ac0af3aff79e1347c4f0c44af3bd305be34738fd17838f8587e5bd670741cf4778153e505fe5d43a3d4fe06d4c9966858d13c7d9f1caf7e2f06ff4dbb922997dc09f1890d2e99d06fe8a6bdb31ae0fe15adb4135b7803e6fd33c0e9e30da863b985be091be24bf5dd95db01f3f8bab5f73760fe687b545129e4ef364bae7b00792d168f6b0e0087e8dbcd0b03dd0efc139d3aedfb2367ddd908f364d62fa9738539f3173e0e08853a99dace0792e07e351abf2682e13b444336d340f410e40f2ab48900dfcf2c1ab21983fce6bc904a0df8aef91f504b03042d00000008000000210043c5e88bffffffffffffffff0c001400646f63756d656e742e6e7079010010005a080000000000006a02000000000000a5554d6fdb300cedaefb159a302009e07576daa41f404f03765bd14b0f4312188aac244664c993e41481ebfd89fde191b2d77a80d36cb12f1665928fe2139f7fdd3f7e7bf8feee6c77560e1261b919dc92c173110d02325869e30c53b13689c0fdaf4c5a01fb76c37201f6701c4661300a48454e7dde9774278c4db5a2b7240a08b58ae576a31d9825756926ac5f7d64c6b03d2ca9d14f968223bcc10c2b8c1126f57eb35989c62ee5c2472996e182264b8c40cbe6cc7fa3d407a66bc5247a0863b4f17939935218d8538594e054d243d851b508c8c9889239a1f81e0bfb77c8712f482073b54af9ff415ef482ece86be989c0a63f8965d841cc9b4dbfec554e5707fad53379a39e03e7c31bdbebe24d7b629e74f5ae7a8276b5fee8885d570b9831ba362cdfc08d81e9d685a907b899f34ff5b7668a502c5004fe0cfe41065e5d3ab561b1804b48ed3ecb9dce7cd292ae52239298a132455737d7e3687a7133390fd1af43720e22b7b86ff120b5de2e19df42726c0a245d810e2132bc5174e98f42181440df33df14104ab067f45e932f0f8f441b92894c9b3dbc9c49b925a0df84a93d69ea3ba71856a8d4d56da22d4a7261622bb856093acd5a7a68984b75bdd9aab7f6b5d4d3b3cdd398cbc23a5072ac0861b0dc4694a92d32b2dc9321d621cc880c21a718023a171650bd5ec79ec7d80808b42e76da3159d601773fe7a0e0cfd8d139ad6697d349186676311aa1769c90bbceda1c170a28b26340e433e98fc375a1dc31a4f691b84c857281a7ef84b67db89bd3390dea2cb5f157f390252be157f9c299d289403e1aded0219740520665bc38f10d53ebd798c216fe0fea49871f37dfd69e55f51b504b01022d032d0000000800000021009860ba381c130000d0220000080000000000000000000000800100000000726f77732e6e7079504b01022d032d00000008000000210043c5e88b6a0200005a0800000c0000000000000000000000800156130000646f63756d656e742e6e7079504b0506000000000200020070000000fe1500000000');
INSERT INTO public.rootward_snapshots VALUES ('dd80fb584417', '\x504b03042d000000080000002100e1d00f8fffffffffffffffff08001400726f77732e6e707901001000f821000000000000cb12000000000000ed97f93f55dff7c7a5503226640ce79631d2bda6de6a6f5132f5967aaba8246312d144212553bd5199a2d99443e45c92342829d168c890a97245542815153eab6ffb2ff8fef67e3cbabfecc7f39cb3d75eebb5d6e1751257fd6367bf610adf5ebe03eaee1ebbdc02d517aba89b7a1aabeba8a87bfa07ee0e74f573f10f74f7f8757d85abef2e0fb8becbdb75a707b086898e8abebe89a68e4aa8cafff327ccc78797673e7a69c6c777c7f6f78ad7127626ec46d8877020e160c28708c7103e4e3895f079c239840b095f257c8b7015e1c7841b08b7117e43b89ff030e131c27c59ff57079efe7bbd234e5896b032e1f984171036206c4ad882b00de135849d086f25bc8d7000e120c2e184a30927104e217c8e7036e102c225846f12be47f811e17ac22f09bf26fc8ef010e151c2938485b27ff757ecf78a65082b119e4758873087f05f84cd095b137620bc81b02b616fc23b09ef237c907014e178c2c984cf12ce227c997031e11b842b09d712ae23dc4af815e13ec28384bf119e202c98f35b0fd1df2b9626ac489845589b309bf062c2cb085b115e4d783de12d84bd08fb13de4b388c7024e138c24984cf10ce249c4f984bb8fcf7caf7e7f747813f0afcc714e05167d324aed248d24731b92683465525af44a51fd148266617fad046a3fa6b61322e1a3432b3e13ebd2547a3c76b8b0b7a877351a76f6994ac368dce1c9ff4e98da2915db3cea850038d069de7b65de4d2c8ad6f525fac844621992e95f55934e2153a9afe3485387acb6f1e75a391586bd9f0fe4d345afcb9cabba198465e467e2cab141a15f65f3599924e236e58a68ad27d1acd72ff7ccead8b46a22b3e6915f0e721b98b3db523cd34da347d5dfec1d03c74bd72be4aeec23c64c43759bb7a0f8d22255b7c3e86d2688ffc99ef369097c1f0ce1be6a768744f6e7619cb9046ef9333e7859ea791d6d4e626cd0e1a255ae51b0dbca691f1210e9f1d270fad7e11e9b7642d8d141b3f51bc1e1a59b9fedb53f29d4675acb18f6249341239ebda617289465b2d66ae49f841a38ce20f027fc3b95ba2233d19551a49c81539a7401d3b568cc974d5d268c6c306452bd017fb84dc9b799b46ce957639620134cabb676cafd142a3866da3e241b61077a65df53423c827efc09c04d051edf4e0685b2c8daa2d0c0abdb7d1e8cd6446a4229b46b2f6f34d36ead0e8c761aece94c3a083495cb1ee2d1a7d13c9db96f18246faa3c9f9124a794825f1746685541e6aeed70b0de5d12870fc79cbad7534da7841ac4812e2b8d42fb912bb0af2759fadb3683e8da60eb3957c40affd9d57e8c3dd34faebfba13b5305f290e5ebd5cafc176934a02cbc3b791f8d04e62a0a48c27cf0e68b17053da4d191c007c12616a04fd7fb5ba79569d4cd9349c6693007298fa6556ca791e917dedd7bd0e78dfeb58d761e348aafe469c7f843ff6f1a19a5cf82fe277886738ec19ca4e275050f6824f4c04df5da3b1a8d23712749d079df72bfce99267928f8515ac9fd611ab5051acf4d7f4f23cbc8a58ff320fe59e38743f17a34fababe649ac4221a99870be99d80fe2b17c6dd59037dff2ac81acc888173e73508abd6d128ecc9ba927104fa37978ecf82794c9e7cfac6f0068d1ebd0ad07c7e06e6e4e02b8d54d0677b6feed39c701aad5255cafc2a0f7d88b26ead4ba6d1dec341f1fbafd0e884fcbacb33614e84bd6fe362d0613cfac1f01ad0b959ed40547d348d3e1b1ae2041ade2bb532236d671af94f5cc7cda310372bffe4fde52f5199d3eab3155437d29f91a52014d08ddcd96382cf51378aa073ddd5debf418d4ffc965e96ea46efae1ea30e7a74a30df2273e5fa2df20c1c21f0a2981707fe3daaaba136cbcff736554fe140ed65938c697d1c1c64fadb897ad04395835736afccb851c6c1d54f72084e260c5a5e327f83fb1f1cef2f1d801585bbc2204a2e67370ac560ede2accc119e7ba8c2d6fb07154b8b8e9b72a36e65b13f654f22d1bbbf66cce17fbc2c616433cb9ad704ec3f0e188632fd8b8ffae6ac5e5376cdc69ec777ec3201b97ceea7e96cbc7c1cecef2db2d2538b8a8b6efc822630e0edb269df09e9f831d353bdf2c57823c7ca5af1ed5e4e0efe77eaa4aa871b0c54fbe7cd63b36568cedc283e5102f6bca80d7381b07a6672bd44872302f2ac749a5918d6378e7af6acee0e07a8173eaa7581ccc2978f18cd7cec69efcc56d31636cfc24c4ddd80cea5193bff084817a46dcaeb8e8c840be891e662be0bee3bcc0e890691c1c54bc48ee552bb076c5f400c8c3317149d1757f88a74eedb4d6e760d7b982cb6be772b06ca1f7063738e74bef14ff7a590ef6fd361e6831c9c641926b2545a05ec1cce09339861c6c52febe337c988d7334bda8cc7e361e8935d4fdacc2c1ba824fa67e041d420dcbf647cf82bc74d9f59b0ad8b85e7cfaa434c4a9a78ecb9b2d85f3aabff4da41fc748ff226bb12a8b3cfa5758723f4eda0eaf72f3a1c5cfabe088577421f4e1b385434b1f117fdf746491aa09f4aaf084f84832396a45e8c7a0dfaedbaeea60af73d5fae9bb20afaff7da54dca9d39909fdf5c850a17c8ff4bc7cc333d6c8c4c4a0294a538d82b3d55df06ea8df535df29b38a8325379d9699f5818dd3174437f257ffaa4f6ba5511f1be78bd92c6d873c7d63834e4f1b8139b02fe6ea439ef16bda67ed03fd4d9c5e0ec5c17c554edcb02862737075405a97ea0e0ece1e080fd9bf18f496aa0d1fd2033d939ad236433e9ee9a69803fdf87e264be8fc281bfb5edfaa9ff319e28a549c0a7ec6c661df4dffde0ef32568145cae08d763788fd37d94213effb7761b6dd049f3b04aad28e83bf4f1e97ad8af2698e4e2dec6c6f6cb66862b4873707fef7757e74a88a3352958a5c8c14b55eb16c8dbc0f947c6337f820efdd53e6a55f09e28359732c52fa18eee7abd1821e8cfa26f3ade37218f5ccdb01da05fe5b9f605a7baa14f0931deed1590af3b5727aa0bceb3eeec7c04ba244d64eab8c0fb11249e18fc1173b086dd678b1ad8afb668fba6f14c36be10b20f6bfc6463eb6f33a432aeb3e17ccfe5e169f05efdf9fd51e08f02ff3905d64485764cdf4de1f175ac0376762cdc7070f675f49182f77c5a94a22a0b6f7e6abe53d892852d221d665f1561e152a9023bdb410a7bbdeaa9ba7697c24ad116d1b2022ccc14778d9459b070cbc66b8b765652986da0e114c7507850c94b62b114ec2b332a9f290d7172464e840e5038b67fe2804713859d2f58ade2afa2b06ccbb590cc5a0a7ff9f2fe8eee4c78ce31ea6ecd0c16ee343f976bb69c85f9a22eda0e3da270a8fdb0839a3c5c9f677d238acdc295befbf7ac9185bca553d78f2ac275f193ebeb21ffd20cf9d3b6ef28fceebcdce942380f7964e7f6145158f2eaeb5e878714366972e0ae877d68534a68e33085033953e5d23e53387eaaf1e0a1952ceca5bc44b9918f85ab6315c2a8ef14662ebedc17594fe16a51992a07a89f2d9538ef480c851b14c604749f5398f7587e5fb835e85020c97f1cf26598ad8eff68b2b0a0e5d5aca30b595836d7c9fc8e100bfb069fb031d2823ccd5a156a86281c713776e9aa05a04f637443b221ec7b51f64d6e360bab75de4c1aeda770feb9b3b35ce07a68a589c95ec4c25ffe79adf84f2be45b55aaa407755a1ff4b81600fa5ee0c98fbc847d497e27cb8fbca570e7874707b556b1f0cd992ad9cadaa0cff98fa2025087648df4b3ca310a2789e5dd4dd5857e39f0f7b7e8b1b07d7a9053c713d04b3bb9f8413bf4a3c49a7d69090bb31578bb354c21bf21d1ba63fba00f7d359596622c2ce2e923d42a0cab6e8a4ba1150bc70619e65cf917e259179e72fe46e19b0d47d52d2e50b8c5a93eabac86c21a3b960ab5407f34424d6bf57ae1bac3e1eae00314d61ddd3f6a3b02e71db97cc41fe66cf0b67a7f12e8558ad7787b66b0e0ffb1f2ed4330875e9ddb1a7355404f76eb0fd14ed0a57ef1f3dd6a2cec3cc4de3f77053c776cc6ca5a784eed8dade4071798cbb9418ed15728ac965ed1730ae6d6b7466f191bfa9d9f21ace701fd7dc2ca9af49e05d76359566ce88bbd8fcbb6b29f10f7d3ce3d2d8e5087568194f00d0a3f699fd436817a7d4f3408ad58cfc281b3df1dbfe3c7c2d9df76252b26c37bd2de67beb680c28e91cb3bcec3738e05ae735d8e427f4a329830a8abc1df54666d1f855dffeaf7f24b82d5a6ecfd8f37d0f7b8d085c53cc85328bf16815e266286abf784c3fee5357f1fc88373436c827c8fc03cbaed38e327cac2d61515b71460fe519afb8263e914fecffda1f993f01f05fe28c0a7cd1faddf2ecf45a319cb7ecabd6090cdfd8ceed04906895936bb3709719129a7cfcdef268366c81d7c9492c720aa70fd54836c06e5bdf31cd8fa94411f4ef9391cf8c6a056b184c3534719f426639272facea0a2aab8fb4533b86825af3ced36dc6f5b5177eceb7506d5164c04ae6e6050fe88c170c21b060dfe63ac9328c24506398747a3e1fcc0b13916b77b19b4ed78f0e693825cb4da9c49d69acd45ad4d69328774b948cb7122f12ec48dec1d152edcc2456a53ebcaf58cb968ba9159caec46065db091e59de86050b391ca91d74d0cc21a935b6d5e31685a40ccdc330c83e2af1edb303ec2a0812d62cd9d10774290a3f0610a171dca7b5e69be948b6a8aef7bf5407e9f54a3b6f988721167fc3b575a0ef4b11edcf2b59d413e8adedb0e42de9e632e9b5fcce4a20ffacf3d2aea1954698ab42c2b1874c0a029ceaa874105176776d6fc64508d22a7308bc7a07e01b3398a9f409fb79d1b8e0e30c8ca6bb9bfd12c2ef22a88688dbcc1205dd9f4d0d66b0c6a0abf796405d43d4dc7f99d27c499eba9f9360ece15283f2b7bea22f4a7f1ec90da390639da7dc9659e332862869ead6d1b5c1f190958013aefe0fb773c4a8b8b520cca9297413d86bba72dd82cce455912a75e25b430a83cfce4b209c8b723e2df6071583f5e729a96748f41d3e749f7dc00fdf83579e653a08f91a362b796425f64d7fbef15013db7feb46fee857ebb9a4c19d1facaa080ab611f1fc1f5e8952eb9b6b50c5a122b7f741fcc4991f5da3401b85f77f97557cf4b0675c67c4e9af78041770cf9fb7d1f42de479f1eaa8755c5de6e9c9dc1a092c8445117d0332c583e3507f43a9073ae2c489a8b343676d81a413d0fadb3cf2dd4e3a27b7ee7f80ecee3221199d2f3b2a0bb52ded40df1cd0c528b1eb9e9047335d9d1d1b5b19441f3df8e3146d50c5297a8c9b6803a5a54dcad2cdf3248bbbffd72a71a17e586b1524e806ef7c32505d42e33e8e2fcdbbb4240e745ccbd2712430c5ad7fc4a8607faee8d13ee3a7e97417354c4a33cce3268b9d948385f17e49ddac2ad13e02299277797e95531c861f6fc7b6f271874787c3cbe5b918bcaf5c32a9b5b1954756acba62510975fd0266ee01983b6cf916b2cd3e0a27565ffb604a6b7a1bc794162876bbb113b75a5dceed93c74726c4fdc165e37ba17f1212532be1bb97654efba5dd68d36533f459c8478c8296c7ff7c2bfbbd18afa4b8b06e774a3bf645422063cc127cf763e5901fe6459d0bdb18935e03fcc952d1cc0c7c67e73e85caacbc267ed56f5868c537859dc3d5d632efc9feeaa3fb6b70b7c6e4c40a93af88388e3f71db6c0f3ae63cd5e14f882fc271f5a13d2804bed35c2a783dfbcf3efe89536f099b14a0adde0ab25072ace564880ff50dd98200ecf3b464bf5266542bc5a89aebbbfe2090ceeb27b4d61fba1b9473fc7b3b06ed2832e0c7eaef481e48f23e01b5a6eff708b70071f77c9add1e807852d02cff8d5cd8173fcef8a17e7fef211179bb2ce804fb95458c6a9039f161cc2dde50bfe63b74ccdc654f0bd63d645b18fc1e70c55b2dc209fd2aa2b9552e053d0dd79a2c7bdc19734783edb0cbe72b0beb80c810fd278edfe32420674c9b5bce29e09bef4f9addd91e06f03db17f3f24117d76ae7d0af76e0f352843a8cc1e723cdf3ebe698c0fae214ef36f8f59b6db4751ff821fbc5136b25c1d706faa6cf8a8373bf78c4ec5f0df7355afb7aacee50e03bbda68b00b7c854ee5f0a795a845bbf10049fcfcbc5f79525593888d296d5e580ff1db02bc0fcb03f78384b1cfcaa52c5ad85d2e0131d3f14a6942682ff8c396df47e3bf8c4c0d4f75f414793ce6c03971ed097ef59f9f352d0619ac4d03af82e705ed8f4f206ac48bfcb4712b3b0c9aad470c1bf21bfb57390eb66f0bf7c1fd503c0af4708bc8d97fb4ae1207596db63e8a3c5cff6f2f0c5a0c79de3f153a6827ede72c2aa72a0ff86de445bf0d96afdcf46fcc08ffac62ea89e7d0b7cb9f2901c3fec8b1d8d466350bf8861fac40cf091f65aa19c2db7e1bb4bb05dca00be1b2435b704675f071de2153a76823ece413fd4ace07be98748f71aa9040afbd2630bc25f81de6b16bdea029d7417a6942482df8c3d15e2ec6dfbcbff8e4a59f2812eef94a75bc05c94f66d73281287fd8d03d78d606e1a8c0c7684fcfa8e58c2ce69025df2f91da4273560be8a643a5de0bba385df66c56e983f416d875a0cbac71f58246a370adf456d524f9f437fbdde562e9884392f1dda7bd6e834e45b57b6d2f5f22f7d2c87dfc1f7d33bb7be6611367c0f1448bbc7c11ae1e1fe501af6475c15f734d3813ef5d60604830e419627adb5416f8b698291430aa0470e47c41cfc3f0a4ebe2907fedde2c83f6975e0ff25cd2e25b91a405ffc6e9909831e7caf66d8fcc8a6f0ff00504b03042d000000080000002100313e88b8ffffffffffffffff0c001400646f63756d656e742e6e7079010010005a080000000000006a02000000000000a5554d6fdb300cedaefb159a302009e07571daa41f404f03765bd14b0f4312188aac244664c993e41486ebfd89fde191b2d77a80d36cb12f1665928fe2139f7fdd3f7e7bf8feee6c7f560e6261b919dc92c1731e0e0232586be30c539136b1c0fdaf4c5a01fb76cb3201f670320ec7c128201539f5795fd2bd3036d18ade923020d42a96d9ad766096d425a9b07ef59119c30a5852a39f2c0547788339ae304698c4fbcde7251afb840b1fa5588a0b1aaf30022d9b31ff8d521f986c1493e8218cd1c6e7e54c4a61604fe5528253490f6187d5322027234ae684e20516f6ef90935e9040e67a9df0ff83bce805d9d1d7d213814d7f12abb08398379b7ed9ab9cae0ef4ab67fa463d07ce8737b6d7c59bf5c43ce9ea5df504ed6afdd111bbae963063746358b6851b03d3ad73530f7033e79fea6fcd14a158a008fc19fc830cbcba746ac372099790da22cd9c4e7dd292ae1323e288a132855737d793707671333d1fa35f87e41c446e71dfe2416abd5b31be83e4d81448ba061d426478a3e8d21fb9302880be67be29209460cfe9bd265f1e1e89362415a93605bc9c49b825a0df84a98234f59d530ccb55e2ea36d11625993091155cab189de62d3d34cc25bade6cd55bfb5aeae9d96549c4656e1d2839568430586e23cad4e629591564887508332243c8298680ce850554afd791e731320202ad8b9c764c9675c0ddcf0528f833767441abf9e56c3a1ea776391aa1769c90bbceda1c170ac8d36340e433e98fc375aedc31a4f691b84c847281a7ef84b67db85bd0050dea2cb5f157f390252be157f9c299d2b1403e1aded0219340520a65bc38f12d539bd798dce6fe0fea49871f37dfd59e55f51b504b01022d032d000000080000002100e1d00f8fcb120000f8210000080000000000000000000000800100000000726f77732e6e7079504b01022d032d000000080000002100313e88b86a0200005a0800000c0000000000000000000000800105130000646f63756d656e742e6e7079504b0506000000000200020070000000ad1500000000');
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
ALTER TABLE ONLY public.rootward_deliveries
    ADD CONSTRAINT rootward_deliveries_pkey PRIMARY KEY (incident_id, exporter);
ALTER TABLE ONLY public.rootward_episodes
    ADD CONSTRAINT rootward_episodes_pkey PRIMARY KEY (fingerprint, starts_at_ms);
ALTER TABLE ONLY public.rootward_groups
    ADD CONSTRAINT rootward_groups_pkey PRIMARY KEY (key);
ALTER TABLE ONLY public.rootward_incidents
    ADD CONSTRAINT rootward_incidents_id_key UNIQUE (id);
ALTER TABLE ONLY public.rootward_incidents
    ADD CONSTRAINT rootward_incidents_pkey PRIMARY KEY (number);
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
CREATE INDEX ix_rootward_episodes_ends_at ON public.rootward_episodes USING btree (ends_at);
CREATE INDEX ix_rootward_episodes_incident_id ON public.rootward_episodes USING btree (incident_id);
CREATE INDEX ix_rootward_groups_incident_id ON public.rootward_groups USING btree (incident_id);
CREATE INDEX ix_rootward_incidents_grew_at ON public.rootward_incidents USING btree (grew_at);
CREATE INDEX ix_rootward_incidents_merged_into ON public.rootward_incidents USING btree (merged_into);
CREATE INDEX ix_rootward_incidents_resolved_at ON public.rootward_incidents USING btree (resolved_at);
CREATE INDEX ix_rootward_incidents_waiting_since ON public.rootward_incidents USING btree (waiting_since);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_destination_uuid_fkey FOREIGN KEY (destination_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_deliveries
    ADD CONSTRAINT rootward_deliveries_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_episodes
    ADD CONSTRAINT rootward_episodes_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_groups
    ADD CONSTRAINT rootward_groups_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_incidents
    ADD CONSTRAINT rootward_incidents_merged_into_fkey FOREIGN KEY (merged_into) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.rootward_snapshots
    ADD CONSTRAINT rootward_snapshots_incident_id_fkey FOREIGN KEY (incident_id) REFERENCES public.rootward_incidents(id) ON DELETE CASCADE;
