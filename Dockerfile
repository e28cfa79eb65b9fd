FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dquick -Parchive -Dmaven.test.skip=true package
RUN mkdir /opt/kappa && tar -xzf target/kappa-*.tar.gz -C /opt/kappa --strip-components=1

FROM eclipse-temurin:17-jre
RUN useradd --system --uid 10001 --create-home --home-dir /var/lib/kappa kappa
COPY --from=build /opt/kappa /opt/kappa
USER 10001
WORKDIR /var/lib/kappa
# Loopback cannot be reached from outside a container. Publishing the port decides who sees it.
ENV PATH=/opt/kappa/bin:$PATH \
    JAVA_OPTS=-XX:MaxRAMPercentage=60 \
    KAPPA_HTTP_HOST=0.0.0.0 \
    KAPPA_HTTP_PORT=8080
EXPOSE 8080
ENTRYPOINT ["kappa"]
CMD ["run"]
