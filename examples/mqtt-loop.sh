#!/usr/bin/env bash
# The whole way on loopback: C agents govern simulated fuel cells and send telemetry through
# Mosquitto and the gateway to Kafka. A model is trained on it, passes the shadow and the canary,
# and comes back to the C governors.
#
#   examples/mqtt-loop.sh [NEW_FOLDER [MQTT_PORT]]
#
# It needs Mosquitto 2, CMake, a C compiler, and the headers of libmosquitto and libsodium.
set -euo pipefail

examples=$(CDPATH='' cd "$(dirname "$0")" && pwd)
fleetgov=$examples/../fleetgov
[ -f "$fleetgov" ] || fleetgov=$examples/../bin/fleetgov
folder=${1:-fleetgov-data/mqtt-$(date +%Y%m%d-%H%M%S)}
mqtt=tcp://127.0.0.1:${2:-18830}
vehicles=(truck-{1..8})
PATH=$PATH:/usr/sbin:/usr/local/sbin

fail() {
  echo "mqtt-loop: $1" >&2
  exit 1
}

# What runs in the background, oldest first.
names=()
pids=()

start() {
  "${@:2}" >"$1.out" 2>"$1.log" &
  names+=("$1")
  pids+=($!)
}

# Stops the last N, newest first.
stop() {
  for ((left = $1; left > 0; left--)); do
    last=$((${#pids[@]} - 1))
    kill "${pids[last]}" 2>/dev/null && wait "${pids[last]}" || true
    unset 'pids[last]' 'names[last]'
  done
}

await() {
  deadline=$((SECONDS + 600))
  until "${@:2}"; do
    for i in "${!pids[@]}"; do
      kill -0 "${pids[i]}" 2>/dev/null || fail "${names[i]} has ended: $(tail -n 3 "${names[i]}.log")"
    done
    [ $SECONDS -lt $deadline ] || fail "waited ten minutes for $1; the logs are in $PWD"
    sleep 0.3
  done
}

for tool in mosquitto mosquitto_passwd cmake; do
  command -v $tool >/dev/null ||
    fail "$tool is needed; on Debian, install mosquitto cmake make gcc libmosquitto-dev libsodium-dev"
done
mkdir -p -- "$folder"
[ -z "$(ls -A -- "$folder")" ] || fail "$folder is not empty; choose a new folder"
CDPATH='' cd -- "$folder"
trap 'stop ${#pids[@]}' EXIT

echo "Making a key, and building the agent with no model, in $PWD"
"$fleetgov" models keygen --out fleet.key >/dev/null
start kafka "$fleetgov" broker --port 0 --data-dir .
"$fleetgov" ecu export --public-key fleet.pub --out governor >/dev/null
{ cmake -S governor -B governor/build && cmake --build governor/build --target agent; } >build.log 2>&1 ||
  fail "the agent did not build; it needs the headers of libmosquitto and libsodium. See $PWD/build.log"

echo "Starting Kafka, Mosquitto with a password for each vehicle, and the services"
for user in gateway "${vehicles[@]}"; do
  (umask 077 && od -An -N16 -tx1 /dev/urandom | tr -d ' ' >"$user.password" &&
    echo "$user:$(cat "$user.password")" >>passwords)
done
mosquitto_passwd -U passwords
cp "$examples/mosquitto.acl" .
# The example's settings, on loopback and with no TLS.
sed -e "s|^listener .*|listener ${mqtt##*:} 127.0.0.1|" -e '/\.pem$/d' -e '/\.key$/d' \
  -e 's|/etc/mosquitto/||' "$examples/mosquitto.conf" >mosquitto.conf
echo "user $(id -un)" >>mosquitto.conf
start mosquitto mosquitto -c mosquitto.conf
await Mosquitto grep -q ' running' mosquitto.log
await Kafka grep -q '127.0.0.1:' kafka.out
FLEETGOV_BOOTSTRAP_SERVER=$(grep -o '127.0.0.1:[0-9]*' kafka.out | head -n 1)
export FLEETGOV_BOOTSTRAP_SERVER FLEETGOV_PUBLIC_KEY=fleet.pub FLEETGOV_DATA_DIR=.

start gateway "$fleetgov" gateway --mqtt "$mqtt" --mqtt-password-file gateway.password
start govern "$fleetgov" govern --budget 2 --state-dir state
start collect "$fleetgov" collect --interval 3 --max-rows 20000
# Three of these vehicles must be in the canary.
start train "$fleetgov" train --signing-key fleet.key --learners lm --seeds 1 \
  --new-rows 50000 --canary-share 0.6 --stage-time 3
await "the gateway" grep -q carrying gateway.log
await "the governor" grep -q governing govern.log

echo "${#vehicles[@]} vehicles set off, at eight times real time. The releases:"
for vehicle in "${vehicles[@]}"; do
  start "$vehicle" governor/build/agent --mqtt "$mqtt" --vehicle "$vehicle" \
    --mqtt-password-file "$vehicle.password" --data-dir "$vehicle" --speed 8
done

told=0
is_promoted() {
  news=$(grep -E ' release [0-9]+' train.log | tail -n +$((told + 1))) || true
  [ -n "$news" ] || return 1
  echo "$news"
  told=$((told + $(wc -l <<<"$news")))
  promotion=$(grep -m 1 'to the whole fleet' <<<"$news")
}
await "a model that passes its stages" is_promoted
release=$(sed -E 's/.* release ([0-9]+).*/\1/' <<<"$promotion")

for vehicle in "${vehicles[@]}"; do
  await "$vehicle to take release $release" grep -q "release $release gives" "$vehicle.log"
done
sleep 2
stop ${#vehicles[@]}
"$fleetgov" report --html report.html --json >report.json

echo
echo "The fleet's report is $PWD/report.html."
echo "What each C governor ran when it was switched off:"
for vehicle in "${vehicles[@]}"; do
  awk -v vehicle="$vehicle" -v release="$release" '{ is[$1] = $2 }
    END {
      printf "%s  release %s  model %s  %s samples  %s dropped  %s violations\n", vehicle,
        is["release"], is["model"], is["samples_spooled"], is["samples_dropped"], is["violations"]
      exit !(is["release"] >= release && is["model"] > 0 && is["violations"] == 0)
    }' "$vehicle.out" || fail "$vehicle did not drive safely on the new model"
done

echo "Every vehicle runs the model that was trained on the fleet's telemetry."
