// Reads a request as JSON, runs its jobs on Kuzu, and writes their times and answers as JSON.
const request = JSON.parse(require('fs').readFileSync(0, 'utf8'));
const kuzu = require(request.Module);
const connection = new kuzu.Connection(new kuzu.Database(':memory:'), request.Threads);
const exec = statement => connection.querySync(statement).close();
const nanosecondsSince = start => Math.round((performance.now() - start) * 1e6);
const SLOW = 5e9; // one round is enough for a job that takes this long

const start = performance.now();
exec('CREATE NODE TABLE N(id INT64 PRIMARY KEY)');
exec('CREATE REL TABLE E(FROM N TO N, weight INT64, time DOUBLE)');
exec(`COPY N FROM ${JSON.stringify(request.Nodes)} (HEADER=true)`);
exec(`COPY E FROM ${JSON.stringify(request.Edges)} (HEADER=true)`);
const Load = nanosecondsSince(start);
exec(`CALL timeout=${request.TimeoutMs}`);

function runJob(queries) {
  const Times = [];
  let Answers;
  while (Times.length < request.Rounds && !(Times[0] > SLOW)) {
    let took = 0;
    Answers = queries.map(query => {
      const sent = performance.now();
      const result = connection.querySync(query);
      took += nanosecondsSince(sent);
      const rows = result.getAllSync().map(Object.values);
      result.close();
      const [Count, Sum] = [0, 1].map(column => rows.reduce((sum, row) => sum + Number(row[column] ?? 0), 0));
      return { Count, Sum };
    });
    Times.push(took);
  }
  return { Times, Answers };
}

const Jobs = request.Jobs.map(queries => {
  try {
    return runJob(queries);
  } catch (error) {
    return { Error: error.message };
  }
});
process.stdout.write(JSON.stringify({ Load, Jobs }), () => process.exit(0));
