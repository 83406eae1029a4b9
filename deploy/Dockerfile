# From the repository's root: docker build -f deploy/Dockerfile -t reactors .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Reactors.Cli --use-current-runtime --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /opt/reactors
RUN install -d -o "$APP_UID" /var/lib/reactors
USER $APP_UID
VOLUME /var/lib/reactors
ENV REACTORS_DATADIRECTORY=/var/lib/reactors
# Each method is compiled once, not twice. That saves memory, for a little more processor time: see docs/performance.md.
ENV DOTNET_TieredCompilation=0
ENTRYPOINT ["/opt/reactors/reactors"]
CMD ["run", "/etc/reactors/plant.json"]
