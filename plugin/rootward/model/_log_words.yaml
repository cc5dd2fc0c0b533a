# The words that a quoted log line may show. Their regular forms, such as plurals, count too.
# Add no word that describes a person, such as a diagnosis or a religion.

# These say that something failed. After a word such as `password`, only they are shown.
failure: >-
  a abort about absent after against already ambiguous an and any are aren't as at attempt
  authentication authorization bad be because been before being between block broke broken but by
  call can can't cancel cannot close conflict connect connection constraint corrupt could couldn't
  crash deadline deadlock decline decode deny did didn't disable disconnect disk do does doesn't due
  duplicate during either empty error exceed exception exhaust exist expect expire fail failure
  fatal for forbidden found from full get give given had has hasn't have if illegal in incomplete
  incorrect insufficient into invalid is isn't it its json limit lock lost malformed many match
  memory mismatch miss more much must need neither never nil no non nor not null of on only or out
  overflow pair panic parse per pool provide reach refuse reject request require reset revoke should
  since such supply support than that the their there these this time timeout to too unable
  unauthenticated unauthorized unavailable undefined unexpected unknown unless unreachable
  unrecognized unsupported until user using validation verification via violate violation was wasn't
  were weren't when where whether which while with within without won't would wrong yet

# These are also people's names, so they are hidden when they stand alone with a capital.
also_names: >-
  bill grant long max may page price will

other: >-
  able abnormally above accept access according account acknowledge acquire action activate active
  actual adapter add additional addr address administrative administrator admission again agent
  aggregate alive all allocate allocation allow allowed also always amount amqp another answer aof
  api apikey app append application apply approve archive arg argument arithmetic array asleep
  assert assertion assign assignment async attach attr attribute audit auth authenticate authority
  authorize automatic autovacuum availability available await away back backend background backlog
  backoff backup balance balancer base basic batch bean bearer become began begin begun behind below
  big billing binary bind blank blob blocked body book bool boolean boot bootstrap both bound
  breaker browser bucket budget buffer build built bulk bundle busy buy byte cache calculate
  callable callback callee caller cancelation canceled canceling cancellation capacity card cart
  case cast catalog catch category caught cause certificate chain change channel char character
  charge charset check checkout checkpoint checksum child chunk cipher circuit circular claim class
  clean cleanup clear client clock closed cluster clusterdown code codec collect collection
  collector column come command commit common communicate communication compact compare comparison
  compile complete component compress compute concatenate concurrency concurrent condition config
  configuration configure confirm conn connector consecutive console constructor consume consumer
  contact contain container content context continue control controller conversion convert converter
  cookie copy core correct count counter coupon cpu create creation credential credit critical cron
  crossslot currency current cursor custom customer cvv cycle daemon data database dataset datatype
  date datetime day db dead debug decimal declare decrypt default deferred define definition degrade
  delay delete deliver delivery depend dependency deploy deployment deprecate depth dereference desc
  descriptor deserialize destination destroy destructure detail detect detected determine device
  dial dict dictionary different digest digit directory discard discount discovery dispatch
  dispatcher distribute divide division dns document domain done double down download downstream
  drain driver drop dump duration eacces each eaddrinuse eai early econnaborted econnrefused
  econnreset ehostunreach elapse election element else email emfile emit enable encode encounter
  encrypt end endpoint engine enoent enomem enospc enotfound enough enqueue ensure enter entity
  entry enum environment eof eperm epipe equal err errno establish etimedout evaluate even event
  every evict eviction exactly exchange exclusive exec execabort execute execution executor exit
  exited expected expiration export exporter expression extend extension external extra extract
  factory failover fallback false far fault feature feed fetch few field file filesystem filter
  final find finish first fit flag float flush folder follow force foreign fork form format forward
  frame free frequently fsync func function fund further future garbage gateway gave gc generate
  generic getaddrinfo global go goes gone goroutine goroutines got graceful group grpc half handle
  handler handshake hang hard hash head header health healthy heap heartbeat held here high history
  hit hold holding hook host hostname hour how html http https hung i iban id identifier identity
  idle ids ignore image immediately immutable impl implement import inactive include incompatible
  inconsistent increase index indexes indices info information ingest init initial initialization
  initialize inner input insert inside install instance instantiate instead int integer integrity
  interface internal interrupt interval inventory invocation invoice invoke io ip issue issuer item
  iterable iterate iteration java jdbc job join just jwt kafka keep kept kernel key keyword kill
  kind know known label lag lang large last late latency later latest launch layer lazily lazy
  leader leak lease least leave ledger left len length less level library like likely line link list
  listen listener literal live liveness load loader loading local locate location log logic login
  logon look lookup loop low machine made mail main maintenance make manager mandatory manifest map
  mapper marshal master maximum maxmemory member merge message metadata metaspace method metric
  middleware migrate migration millisecond min minimum minute misconf mode model modification modify
  module modulo moment monitor most mount move ms multiple mutex mysql name namespace native near
  negative nest net network new next noauth node none nonetype noperm noreplicas normal nothing
  notification notify now npm number numeric o object obtain occur off offline offset ok old once
  one online oom open operand operate operation operator optimistic option optional order origin os
  other otp outbound output outside over overcommit overhead overload oversize own owner ownership
  package packet parallel param parameter parent parser part partial partition pass passcode
  passphrase passwd password past patch path pattern pause pay payload payment peer pending perform
  period permission permit persist persistence persistent pessimistic phase phone pin ping pipe
  pipeline place plan platform please plugin pod point pointer policy poll pong port position
  positional positive possible possibly post postgres postgresql precision precondition prefix
  prepare present preserve pressure prevent previous primary print prior priority privilege probably
  probe problem procedure process processor produce producer product profile program progress
  promise promote prop property protocol provider proxy psycopg public publish pull purchase push
  put pw pwd python quantity query queue quorum quota rabbitmq raise ran range rate raw rdb read
  reader readiness readonly ready real reason rebalance receipt receive received recent recipient
  reconcile reconnect record recover recovery recursion recv redirect redis refer reference refresh
  refund region register registration registry rejection relate relation release reload remain
  remaining remote remove rename render renew repeat replace replay replica replicate replication
  reply report repository reservation reserve reserved resolution resolve resolver resource respond
  response rest restart restore restrict result resume retries retrieve retry return revision role
  roll rollback rolled rollout rotate route router routine row rpc rule run runner runtime safe same
  save scale scan schedule scheduler schema scheme scope scrape script search seat second secret
  section secure security see seek seem seen segfault segment segmentation select selector self
  semaphore send sender sending sent sentinel sequence serial serialization serialize serve server
  service servlet session set setting setup shard share shipment shipping short shut shutdown side
  sigabrt sigkill sign signal signature sigsegv sigterm size skip sleep slice slot slots slow small
  smtp snapshot sock socket some something sorry sort source space spawn specific specify split sql
  sqlstate ssl ssn stack stage stale stall standby start startup state statement static station
  status step still stock stop storage store str stream strict string struct structure stuck subject
  submit subscribe subscriptable subscription succeed success successful superuser suspend swap
  switch symbol sync synchronize syntax system table tag take taken target task tax tcp template
  temporarily temporary tenant terminate terminating termination test text them then thread
  threshold threw throttle through throw thrown ticket timer timestamp tls token took top topic
  total trace traceback track traffic transaction transfer transform transient transport tried
  trigger trip true truncate truncation trust try tuple turn twice two tx txn type udp unassigned
  unavailability uncaught undeliverable under unexpectedly unhandled unhashable unhealthy
  uninitialized unique unit unix unlock unmarshal unpack unprocessable unresolved unresponsive
  unsafe unset unsuccessful up update upgrade upload upon upstream uri url usable usage use used
  username utf util uuid vacuum valid validate validator value variable vary varying verify version
  view virtual void volume wait wal warn warning watch way we web webhook well went what whole
  window wire work worker workflow wrap wrapper writable write writer writes written wrongpass
  wrongtype wrote xml yaml you your zero zone
