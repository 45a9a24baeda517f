// A FIX 4.4 client on jspurefix, with its checks of each message on. Arguments: PORT STORE_FOLDER DICTIONARY.
// Its input and output are those of quickfix-client.cpp.
require('reflect-metadata')
const readline = require('readline')
const { AsciiSession, EmptyLogFactory, SessionLauncher } = require('jspurefix')
const [port, directory, dictionary] = process.argv.slice(2)

class Client extends AsciiSession {
  checkMsgIntegrity = true
  logReceivedMsgs = true

  onReady () {
    console.log('logon')
    readline.createInterface({ input: process.stdin }).on('line', line => this.request(line)).on('close', () => this.done())
  }

  request (line) {
    const [type, id, original, quantity, price] = line.split(' ')
    this.send(type, {
      ClOrdID: id,
      Instrument: { Symbol: 'ABC' },
      Side: '1',
      TransactTime: new Date(),
      ...('FG'.includes(type) && { OrigClOrdID: original }),
      ...(type !== 'H' && { OrderQtyData: { OrderQty: Number(quantity) } }),
      ...('DG'.includes(type) && { OrdType: '2', Price: Number(price) })
    })
  }

  onApplicationMsg () { console.log(this.decoded) }
  onDecoded (type, text) { this.onEncoded(type, this.decoded = text) }
  onEncoded (type, text) { if (type === '3') console.log(text) }
  onLogon () { return true }
  onStopped () {}
}

class Launcher extends SessionLauncher {
  makeFactory () { return { makeSession: config => new Client(config) } }
}

const application = { type: 'initiator', name: 'client', protocol: 'ascii', dictionary, tcp: { host: '127.0.0.1', port: Number(port) } }
const description = { BeginString: 'FIX.4.4', SenderCompId: 'FIRM', TargetCompID: 'RULEBELL', EncryptMethod: 0, HeartBtInt: 30 }
new Launcher({ ...description, application, store: { type: 'file', directory } }, null, new EmptyLogFactory()).run()
