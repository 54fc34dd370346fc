# One image for every role and command: docker run --rm perennial:0.1.0 --help

FROM maven:3.9.11-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -ntp -Dquick -Dmaven.test.skip=true -pl cli -am package \
 && mkdir unpacked \
 && tar -xzf cli/target/perennial-*.tar.gz -C unpacked --strip-components=1

FROM eclipse-temurin:17.0.20.1_1-jre-noble
# A new volume takes its owner from the directory that it is mounted on.
RUN groupadd --gid 10001 perennial \
 && useradd --uid 10001 --gid 10001 --create-home --shell /usr/sbin/nologin perennial \
 && install -d -o 10001 -g 10001 /data \
 && ln -s /opt/perennial/bin/perennial /usr/local/bin/perennial
COPY --from=build /src/unpacked /opt/perennial

# Left alone, glibc keeps eight pools of memory for each core of the host, which count against a container's limit.
ENV PERENNIAL_DATA=/data MALLOC_ARENA_MAX=2
# A number, so that Kubernetes can verify runAsNonRoot.
USER 10001:10001
WORKDIR /home/perennial
# The console, and health and metrics.
EXPOSE 8470 8471
ENTRYPOINT ["/opt/perennial/bin/perennial"]
CMD ["--help"]
