# From the repository's root, after `mvn package -DskipTests`:
#   docker build -f infra/Dockerfile -t fleetgov:0.1.0 .
FROM eclipse-temurin:17-jre

ADD app/target/fleetgov.tar.gz /opt/

# A new volume takes its owner from the folder that it covers.
RUN useradd --uid 10001 --home-dir /data --no-create-home fleetgov \
    && mkdir -p /data /keys/private /keys/public \
    && chown -R 10001:10001 /data /keys

USER 10001
WORKDIR /data
ENV PATH=/opt/fleetgov/bin:$PATH
ENTRYPOINT ["fleetgov"]
CMD ["--help"]
